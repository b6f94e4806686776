package org.sagaimu.downstream.internal.metrics;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.linalg.Vectors;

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

    /** With each labelled and predicted frame in place of a window. Without frames, it stays as it is. */
    public Predictions ofFrames() {
        float[][] certain = IntStream.range(0, classes.size())
                .mapToObj(label -> Vectors.oneHot(label, classes.size()))
                .toArray(float[][]::new);
        int[] truth =
                frames.stream().flatMapToInt(own -> Arrays.stream(own.truth())).toArray();
        int[] predicted = frames.stream()
                .flatMapToInt(own -> Arrays.stream(own.predicted()))
                .toArray();
        int[] kept = IntStream.range(0, truth.length)
                .filter(i -> truth[i] >= 0 && predicted[i] >= 0)
                .toArray();
        return kept.length == 0
                ? this
                : new Predictions(
                        classes,
                        Arrays.stream(kept).map(i -> truth[i]).toArray(),
                        Arrays.stream(kept).mapToObj(i -> certain[predicted[i]]).toArray(float[][]::new),
                        classesAreUsers);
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
