package org.sagaimu.downstream.internal.metrics;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Scores over time, on the frames that have a label. A frame without a prediction is wrong.
 *
 * @param frameMacroF1 over the classes that occur
 * @param boutF1At10 the F1 of the bouts outside the background (Lea et al. 2017). A true and a predicted bout match if they
 *     have one class, and share over 10% of the time that either covers
 * @param boundaryErrorS the mean distance between the starts, and between the ends, of those matches; null if there is none
 * @param totalsError the share of the time that is in another class's total
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record TimelineScores(
        double frameMacroF1,
        @JsonProperty("bout_f1_10") double boutF1At10,
        @JsonProperty("bout_f1_25") double boutF1At25,
        @JsonProperty("bout_f1_50") double boutF1At50,
        @Nullable Double boundaryErrorS,
        double totalsError) {
    /** The length of a frame. */
    public static final double FRAME_S = 0.25;

    /** The name of {@link #frameMacroF1} in tables. */
    public static final String FRAME_MACRO_F1 = "frame macro-F1";

    /** The true and the predicted class of consecutive frames, or -1 for none, and the class of the background. */
    public record Frames(int[] truth, int[] predicted, int background) {}

    /** One score, by its name in tables. */
    public record Named(String name, double value) {}

    private record Bout(int start, int end, int label) {
        double overlap(Bout other) {
            return (double) (Math.min(end, other.end) - Math.max(start, other.start))
                    / (Math.max(end, other.end) - Math.min(start, other.start));
        }
    }

    private record Match(Bout truth, Bout predicted) {}

    /** The scores, if the true class changes within any of the sequences. */
    public static Optional<TimelineScores> of(List<Frames> sequences, int classes) {
        if (sequences.stream()
                .noneMatch(frames -> Arrays.stream(frames.truth)
                                .filter(label -> label >= 0)
                                .distinct()
                                .count()
                        > 1)) {
            return Optional.empty();
        }
        long[] actual = new long[classes];
        long[] hits = new long[classes];
        long[] said = new long[classes];
        List<Match> matches = new ArrayList<>();
        int bouts = 0;
        for (Frames frames : sequences) {
            int[] predicted = IntStream.range(0, frames.truth.length)
                    .map(i -> frames.truth[i] < 0 ? -1 : frames.predicted[i])
                    .toArray();
            Arrays.stream(frames.truth).filter(label -> label >= 0).forEach(label -> actual[label]++);
            for (int i = 0; i < predicted.length; i++) {
                if (predicted[i] >= 0) {
                    said[predicted[i]]++;
                    hits[predicted[i]] += predicted[i] == frames.truth[i] ? 1 : 0;
                }
            }
            List<Bout> real = bouts(frames.truth, frames.background);
            List<Bout> found = bouts(predicted, frames.background);
            bouts += real.size() + found.size();
            matches.addAll(matches(real, found));
        }
        double perMatch = 2.0 / bouts;
        OptionalDouble boundary = over(0.1, matches)
                .mapToDouble(match -> Math.abs(match.truth.start - match.predicted.start)
                        + Math.abs(match.truth.end - match.predicted.end))
                .average();
        return Optional.of(new TimelineScores(
                IntStream.range(0, classes)
                        .filter(label -> actual[label] > 0)
                        .mapToDouble(label -> 2.0 * hits[label] / (actual[label] + said[label]))
                        .average()
                        .orElseThrow(),
                perMatch * over(0.1, matches).count(),
                perMatch * over(0.25, matches).count(),
                perMatch * over(0.5, matches).count(),
                boundary.isPresent() ? FRAME_S * boundary.getAsDouble() / 2 : null,
                IntStream.range(0, classes)
                                .mapToDouble(label -> Math.max(0, actual[label] - said[label]))
                                .sum()
                        / Arrays.stream(actual).sum()));
    }

    private static Stream<Match> over(double overlap, List<Match> matches) {
        return matches.stream().filter(match -> match.truth.overlap(match.predicted) > overlap);
    }

    private static List<Bout> bouts(int[] labels, int background) {
        List<Bout> bouts = new ArrayList<>();
        for (int start = 0, end = 1; start < labels.length; end++) {
            if (end == labels.length || labels[end] != labels[start]) {
                if (labels[start] >= 0 && labels[start] != background) {
                    bouts.add(new Bout(start, end, labels[start]));
                }
                start = end;
            }
        }
        return bouts;
    }

    /** Pairs the bouts of one class that overlap, the largest overlap first, and each bout once. */
    private static List<Match> matches(List<Bout> real, List<Bout> found) {
        List<Match> pairs = new ArrayList<>();
        for (int i = 0, j = 0; i < real.size() && j < found.size(); ) {
            if (real.get(i).label == found.get(j).label) {
                pairs.add(new Match(real.get(i), found.get(j)));
            }
            if (real.get(i).end < found.get(j).end) {
                i++;
            } else {
                j++;
            }
        }
        pairs.sort(Comparator.comparingDouble(match -> -match.truth.overlap(match.predicted)));
        Set<Bout> takenReal = new HashSet<>();
        Set<Bout> takenFound = new HashSet<>();
        List<Match> matches = new ArrayList<>();
        for (Match pair : pairs) {
            if (!takenReal.contains(pair.truth) && takenFound.add(pair.predicted)) {
                takenReal.add(pair.truth);
                matches.add(pair);
            }
        }
        return matches;
    }

    /** The scores, in the order of a table. */
    public List<Named> named() {
        return Stream.of(
                        Stream.of(
                                new Named(FRAME_MACRO_F1, frameMacroF1),
                                new Named("bout F1 at 10%", boutF1At10),
                                new Named("bout F1 at 25%", boutF1At25),
                                new Named("bout F1 at 50%", boutF1At50)),
                        Stream.ofNullable(boundaryErrorS).map(seconds -> new Named("boundary error (s)", seconds)),
                        Stream.of(new Named("time in the wrong total", totalsError)))
                .flatMap(Function.identity())
                .toList();
    }
}
