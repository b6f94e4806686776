package org.sagaimu.pipeline.internal.tuning;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;

/** How a search runs its trials, from the simplest to the fullest. One that is resumed keeps its kind. */
public enum SearchKind {
    /** Each trial is a whole run. */
    WHOLE_RUNS(1),
    /** The trials are pretrainings, which advance by successive halving. */
    RUNGS(2),
    /** The same, and then a search of the ridge head's options. */
    RUNGS_THEN_HEAD(3),
    /** The same after a search of a timeline's scale, and with the masks' coverage, self-training and the decoder too. */
    FULL(4);

    private final int number;

    SearchKind(int number) {
        this.number = number;
    }

    /** Whether it searches the head. */
    boolean hasHead() {
        return compareTo(RUNGS_THEN_HEAD) >= 0;
    }

    /** The {@code format} of a stored description. */
    int number() {
        return number;
    }

    /** The kind of a stored description, or the fullest if it names none that is known. */
    public static SearchKind of(JsonNode description) {
        return Arrays.stream(values())
                .filter(kind -> kind.number == description.path("format").asInt())
                .findFirst()
                .orElse(FULL);
    }
}
