package org.sagaimu.downstream.internal.metrics;

import java.util.Arrays;
import java.util.List;

/**
 * A model's predictions for some labelled windows, beside their labels.
 *
 * @param probabilities {@code [window][class]}; classes that the model does not know come last, and have none
 * @param frames the timeline beside the labels over time; empty where labels are of whole recordings
 */
public record Predictions(
        List<String> classes,
        int[] labels,
        float[][] probabilities,
        boolean classesAreUsers,
        List<TimelineScores.Frames> frames) {
    /** Of windows alone. */
    public Predictions(List<String> classes, int[] labels, float[][] probabilities, boolean classesAreUsers) {
        this(classes, labels, probabilities, classesAreUsers, List.of());
    }

    /** The same predictions with the frames of their timeline. */
    public Predictions with(List<TimelineScores.Frames> others) {
        return new Predictions(classes, labels, probabilities, classesAreUsers, others);
    }

    public Metrics metrics() {
        return Metrics.of(classes, labels, probabilities, classesAreUsers)
                .with(TimelineScores.of(frames, classes.size()).orElse(null));
    }

    /** The predictions of several folds as one. They must have the same classes. */
    public static Predictions join(List<Predictions> parts) {
        return new Predictions(
                parts.get(0).classes,
                parts.stream().flatMapToInt(part -> Arrays.stream(part.labels)).toArray(),
                parts.stream()
                        .flatMap(part -> Arrays.stream(part.probabilities))
                        .toArray(float[][]::new),
                parts.get(0).classesAreUsers,
                parts.stream().flatMap(part -> part.frames.stream()).toList());
    }

    /** Those of the windows at the given positions. */
    public Predictions at(int[] positions) {
        return new Predictions(
                classes,
                Arrays.stream(positions).map(i -> labels[i]).toArray(),
                Arrays.stream(positions).mapToObj(i -> probabilities[i]).toArray(float[][]::new),
                classesAreUsers);
    }
}
