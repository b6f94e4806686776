package org.sagaimu.downstream.internal.labelling;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.linalg.Vectors;

/**
 * Chooses what to label by MaxHerding (Bae, Noh and Sutherland 2024): each choice adds the most to how well the answers
 * cover all steady intervals under a kernel. Those that the present head is unsure of count for more (Bae, Oliveira and
 * Sutherland 2025). Some questions go to the motion that is least like any answer, however rare. Immutable.
 */
public final class ActiveLearner {
    /** An interval that the head is sure of keeps this share of its weight. */
    private static final double MIN_WEIGHT = 0.5;

    /** One question in so many is about the least covered motion. */
    private static final int NOVEL_EVERY = 5;

    /** A question grows over the neighbours in its bout whose cosine with its own interval is at least this. */
    private static final double SAME_MOTION = 0.7;

    private static final double MAX_QUESTION_S = 60;
    private static final double MIN_QUESTION_S = 1;
    private static final int DECODED_ROWS = 500;

    private final SteadyIntervals intervals;
    private final Candidates candidates;
    private final List<Answer> answers;
    private final Guesses guesses;

    /** A learner with no answers yet. */
    public ActiveLearner(SteadyIntervals intervals) {
        this(intervals, new Candidates(intervals), List.of());
    }

    private ActiveLearner(SteadyIntervals intervals, Candidates candidates, List<Answer> answers) {
        this.intervals = intervals;
        this.candidates = candidates;
        this.answers = List.copyOf(answers);
        guesses = new Guesses(intervals, answers);
    }

    /** The learner that has these answers and no others. Motion like theirs counts as covered, even if they have no class. */
    public ActiveLearner with(List<Answer> all) {
        return new ActiveLearner(intervals, candidates, all);
    }

    /** What its answers predict. */
    public Guesses guesses() {
        return guesses;
    }

    /**
     * What to ask next, best first, each with its likeliest class. No question overlaps an answer or another question.
     * There are fewer than {@code count} only if nothing else is left.
     */
    public List<Answer> suggest(int count) {
        double[] margins = guesses.margins(candidates.numbers);
        float[] weights = Vectors.floats(IntStream.range(0, margins.length)
                .mapToDouble(i -> candidates.weights[i] * (1 - (1 - MIN_WEIGHT) * margins[i]))
                .toArray());
        float[] covered = new float[weights.length];
        answers.forEach(answer -> cover(covered, answer));
        List<TimeRange> taken = answers.stream().map(Answer::time).collect(Collectors.toCollection(ArrayList::new));
        // Many questions about little time must be short.
        double longestS = Math.max(
                MIN_QUESTION_S,
                Math.min(
                        MAX_QUESTION_S,
                        intervals.all().stream()
                                        .mapToDouble(TimeRange::durationS)
                                        .sum()
                                / (2.0 * count)));
        List<Answer> questions = new ArrayList<>();
        while (questions.size() < count) {
            boolean novel = (taken.size() + 1) % NOVEL_EVERY == 0;
            double[] gains = IntStream.range(0, covered.length)
                    .parallel()
                    .mapToDouble(i -> candidates.steadiness[i]
                            * (novel ? 1 - covered[i] : gain(candidates.kernel[i], covered, weights)))
                    .toArray();
            Optional<Answer> next = IntStream.range(0, gains.length)
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> -gains[i]))
                    .map(i -> candidates.numbers[i])
                    .filter(interval -> {
                        TimeRange core = intervals.core(interval, interval);
                        return free(core, core, taken).isPresent();
                    })
                    .findFirst()
                    .map(interval -> question(interval, taken, longestS));
            if (next.isEmpty()) {
                break;
            }
            questions.add(next.get());
            taken.add(next.get().time());
            cover(covered, next.get());
        }
        return questions;
    }

    private void cover(float[] covered, Answer answer) {
        candidates.likeness(Guesses.examples(intervals, answer)).forEach(likeness -> {
            for (int i = 0; i < covered.length; i++) {
                covered[i] = Math.max(covered[i], likeness[i]);
            }
        });
    }

    private static float gain(float[] likeness, float[] covered, float[] weights) {
        float gain = 0;
        for (int i = 0; i < covered.length; i++) {
            float more = likeness[i] - covered[i];
            gain += more > 0 ? weights[i] * more : 0;
        }
        return gain;
    }

    /** The bout of the decoded timeline that holds an interval, as far as its motion stays like that interval's. */
    private Answer question(int interval, List<TimeRange> taken, double longestS) {
        TimeRange own = intervals.all().get(interval);
        TimeRange around =
                new TimeRange(own.recording(), own.middleS() - MAX_QUESTION_S, own.middleS() + MAX_QUESTION_S);
        Answer bout = guesses.bouts(around, DECODED_ROWS).stream()
                .max(Comparator.comparingDouble(one -> one.time().overlapS(own)))
                .orElseThrow();
        IntPredicate same = other -> intervals.all().get(other).overlapS(bout.time()) > 0
                && Vectors.dot(intervals.vectors()[other], intervals.vectors()[interval]) >= SAME_MOTION;
        int first = interval;
        int last = interval;
        while (intervals.touch(first - 1, first) && same.test(first - 1)) {
            first--;
        }
        while (intervals.touch(last, last + 1) && same.test(last + 1)) {
            last++;
        }
        TimeRange core = intervals.core(interval, interval);
        TimeRange free = free(intervals.core(first, last), core, taken).orElseThrow();
        // A question that is cut short leaves the rest of its interval in one piece, for a later one.
        double startS = longestS < MAX_QUESTION_S
                ? Math.max(free.startS(), Math.min(core.startS(), free.endS() - longestS))
                : Math.max(free.startS(), Math.min(core.middleS() - longestS / 2, free.endS() - longestS));
        return new Answer(
                new TimeRange(own.recording(), startS, Math.min(free.endS(), startS + longestS)), bout.label());
    }

    /** Of the parts of a time that nothing has taken, the one that has most of {@code core}, if that is enough to ask about. */
    private static Optional<TimeRange> free(TimeRange time, TimeRange core, List<TimeRange> taken) {
        List<TimeRange> parts = new ArrayList<>();
        double fromS = time.startS();
        for (TimeRange other : taken.stream()
                .filter(other -> other.overlapS(time) > 0)
                .sorted(Comparator.comparingDouble(TimeRange::startS))
                .toList()) {
            parts.add(new TimeRange(time.recording(), fromS, other.startS()));
            fromS = Math.max(fromS, other.endS());
        }
        parts.add(new TimeRange(time.recording(), fromS, time.endS()));
        return parts.stream()
                .filter(part -> part.overlapS(core) >= Math.min(core.durationS(), MIN_QUESTION_S))
                .max(Comparator.comparingDouble(core::overlapS));
    }

    /** The share of the candidates whose predicted class is not the one that an earlier learner gave. */
    public double changeSince(ActiveLearner earlier) {
        List<String> before = earlier.guesses.of(candidates.numbers);
        List<String> now = guesses.of(candidates.numbers);
        return (double) IntStream.range(0, now.size())
                        .filter(i -> !now.get(i).equals(before.get(i)))
                        .count()
                / now.size();
    }
}
