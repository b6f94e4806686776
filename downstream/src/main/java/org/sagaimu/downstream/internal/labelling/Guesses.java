package org.sagaimu.downstream.internal.labelling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.linalg.Matrices;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.Split;
import org.sagaimu.data.internal.signal.Quantiles;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.downstream.internal.ridge.RidgeHead;

/** What the answers so far predict: a ridge head on the steady intervals, and the decoder of its timeline. Immutable. */
public final class Guesses {
    /** The head learns from about this many intervals at most, and from a few of each answer. */
    private static final int MAX_EXAMPLES = 600;

    private static final int MAX_PER_ANSWER = 4;
    private static final double MIN_HOP_S = 0.25;

    private final SteadyIntervals intervals;
    private final List<Answer> answers;
    private final List<String> classes;
    private final @Nullable RidgeHead head;
    private final BoutDecoder decoder;

    Guesses(SteadyIntervals intervals, List<Answer> all) {
        this.intervals = intervals;
        answers = all.stream()
                .filter(answer -> answer.hasClass()
                        && intervals.within(answer.time()).findAny().isPresent())
                .toList();
        classes = answers.stream().map(Answer::label).distinct().sorted().toList();
        List<RidgeHead.Sample> samples = new ArrayList<>();
        double[] durationsS = new double[classes.size()];
        for (int label = 0; label < classes.size(); label++) {
            String name = classes.get(label);
            List<Answer> own = answers.stream()
                    .filter(answer -> answer.label().equals(name))
                    .toList();
            durationsS[label] = Quantiles.median(
                    own.stream().mapToDouble(answer -> answer.time().durationS()));
            List<RidgeHead.Sample> examples = new ArrayList<>();
            for (Answer answer : own) {
                int[] inside = examples(intervals, answer);
                for (int i : inside) {
                    examples.add(
                            RidgeHead.Sample.of(intervals.vectors()[i], label, classes.size(), 1.0 / inside.length));
                }
            }
            samples.addAll(Split.evenSample(examples, Math.max(1, MAX_EXAMPLES / classes.size())));
        }
        head = classes.size() < 2 ? null : RidgeHead.fit(samples, RidgeHead.PENALTY);
        BoutDecoder unscaled = BoutDecoder.of(durationsS, -1);
        decoder = head == null
                ? unscaled
                : unscaled.scaledTo(
                        head.probabilities(
                                samples.stream().map(RidgeHead.Sample::features).toArray(float[][]::new)),
                        0);
    }

    /** The intervals that stand for an answer: those that it overlaps most. */
    static int[] examples(SteadyIntervals intervals, Answer answer) {
        IntToDoubleFunction overlapS = i -> intervals.all().get(i).overlapS(answer.time());
        double largestS =
                intervals.within(answer.time()).mapToDouble(overlapS).max().orElse(0);
        return Split.evenSample(
                intervals
                        .within(answer.time())
                        .filter(i -> overlapS.applyAsDouble(i) >= largestS / 2)
                        .toArray(),
                MAX_PER_ANSWER);
    }

    /** The likeliest class of each of some intervals, or {@link LabelTrack#NO_CLASS} before there is any class. */
    public List<String> of(int[] numbers) {
        if (head == null) {
            return Collections.nCopies(numbers.length, classes.isEmpty() ? LabelTrack.NO_CLASS : classes.get(0));
        }
        return Arrays.stream(head.scoresOfAll(Matrices.select(intervals.vectors(), numbers)))
                .map(scores -> classes.get(Vectors.argmax(scores)))
                .toList();
    }

    /** For each of some intervals, the lead of its best class over the second, from 0 to 1. */
    double[] margins(int[] numbers) {
        if (head == null) {
            return new double[numbers.length];
        }
        return Arrays.stream(head.scoresOfAll(Matrices.select(intervals.vectors(), numbers)))
                .mapToDouble(scores -> {
                    Arrays.sort(scores);
                    return Math.min(1, scores[scores.length - 1] - scores[scores.length - 2]);
                })
                .toArray();
    }

    /** The decoded timeline of some time, from about {@code maxRows} rows at most. Before any answer, its bouts have no class. */
    public List<Answer> bouts(TimeRange time, int maxRows) {
        double hopS = Math.max(MIN_HOP_S, time.durationS() / maxRows);
        // Each interval has the rows whose middles lie in it.
        ToIntFunction<Double> row = timeS ->
                (int) Math.round((Math.max(time.startS(), Math.min(time.endS(), timeS)) - time.startS()) / hopS);
        IntUnaryOperator rows = i -> row.applyAsInt(intervals.all().get(i).endS())
                - row.applyAsInt(intervals.all().get(i).startS());
        int[] within = intervals.within(time).toArray();
        int[] runs = new int[within.length];
        for (int i = 1; i < within.length; i++) {
            runs[i] = runs[i - 1] + (intervals.touch(within[i - 1], within[i]) ? 0 : 1);
        }
        int[] positions = IntStream.range(0, within.length)
                .flatMap(i -> IntStream.range(0, rows.applyAsInt(within[i])).map(each -> i))
                .toArray();
        List<String> labels = decode(
                Arrays.stream(positions).map(i -> within[i]).toArray(),
                Arrays.stream(positions).map(i -> runs[i]).toArray(),
                hopS);
        List<Answer> bouts = new ArrayList<>();
        String label = LabelTrack.NO_CLASS;
        for (int i = 0, at = 0; i < within.length; at += rows.applyAsInt(within[i]), i++) {
            TimeRange own = intervals.all().get(within[i]);
            int count = rows.applyAsInt(within[i]);
            boolean follows = i > 0 && runs[i] == runs[i - 1];
            String before = label;
            label = count > 0
                    ? labels.get(at + count / 2)
                    : follows ? before : of(new int[] {within[i]}).get(0);
            double startS = follows && label.equals(before)
                    ? bouts.remove(bouts.size() - 1).time().startS()
                    : own.startS();
            bouts.add(new Answer(new TimeRange(own.recording(), startS, own.endS()), label));
        }
        return bouts;
    }

    /** The class of each row, given the number of its interval. An interval that an answer mostly covers has that class. */
    private List<String> decode(int[] rows, int[] runs, double hopS) {
        if (head == null || rows.length == 0) {
            return of(rows);
        }
        int[] distinct = Arrays.stream(rows).distinct().toArray();
        float[][] probabilities = head.probabilities(Matrices.select(intervals.vectors(), distinct));
        for (Answer answer : answers) {
            intervals
                    .within(answer.time())
                    .filter(i -> 2 * intervals.all().get(i).overlapS(answer.time())
                            > intervals.all().get(i).durationS())
                    .map(i -> Arrays.binarySearch(distinct, i))
                    .filter(at -> at >= 0)
                    .forEach(at -> probabilities[at] = Vectors.oneHot(classes.indexOf(answer.label()), classes.size()));
        }
        float[][] byRow = Arrays.stream(rows)
                .mapToObj(i -> probabilities[Arrays.binarySearch(distinct, i)])
                .toArray(float[][]::new);
        return Arrays.stream(decoder.decode(byRow, runs, hopS))
                .mapToObj(classes::get)
                .toList();
    }
}
