package org.sagaimu.pipeline.internal.tuning;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;

/** How a search runs its trials. One that is resumed keeps the format that it was started in. */
public enum SearchFormat {
    /** Each trial is a whole run. */
    WHOLE_RUNS(1),
    /** The trials are pretrainings, which advance by successive halving. */
    RUNGS(2),
    /** The same, and then a search of the ridge head's options. */
    RUNGS_THEN_HEAD(3);

    private final int number;

    SearchFormat(int number) {
        this.number = number;
    }

    /** Its number in a stored description. */
    int number() {
        return number;
    }

    /** The format of a stored description, or the newest if it names none that is known. */
    public static SearchFormat of(JsonNode description) {
        return Arrays.stream(values())
                .filter(format -> format.number == description.path("format").asInt())
                .findFirst()
                .orElse(RUNGS_THEN_HEAD);
    }
}
