package org.sagaimu.data.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The class of whatever is of no interest. It has a name of the user's choice, or is called "none of these". */
public final class Background {
    /** Its name unless the settings give another. */
    public static final String NAME = "other";

    private Background() {}

    /** What some labels call the background: by {@code wanted} in any case if they use that, or else "none of these". */
    public static Optional<String> among(List<String> labels, String wanted) {
        return Stream.concat(
                        labels.stream().filter(wanted::equals),
                        Stream.concat(
                                labels.stream().filter(wanted::equalsIgnoreCase),
                                labels.stream().filter(LabelTrack::isNoneOfThese)))
                .findFirst();
    }

    /** The dataset in which a track gives the background one name. */
    public static Dataset named(Dataset data, String track, String name) {
        UnaryOperator<String> renamed =
                label -> LabelTrack.isNoneOfThese(label) || label.equalsIgnoreCase(name) ? name : label;
        return data.relabelled(
                data.recordings().stream()
                        .map(recording -> recording.renamed(track, renamed))
                        .toList(),
                List.of());
    }
}
