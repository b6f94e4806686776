package org.sagaimu.downstream.internal.labelling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.Split;
import org.sagaimu.downstream.internal.ridge.FeatureSpace;
import org.sagaimu.downstream.internal.ridge.RidgeHead;
import org.sagaimu.nn.internal.engine.Engine;

/**
 * Chooses the windows to label by MaxHerding (Bae, Noh and Sutherland 2024): each choice adds the most to how well the
 * answers cover all windows under a kernel. Windows that the present head is unsure of count for more (Bae, Oliveira and
 * Sutherland 2025). It is immutable, so an answer is undone by going back to the learner before it.
 */
public final class ActiveLearner {
    /** Of a long labelled stretch, this many windows are enough to learn from. */
    private static final int MAX_PER_ANSWER = 20;

    /** A window that the head is sure of keeps this share of its weight. */
    private static final float MIN_WEIGHT = 0.5f;

    private record Example(float[] vector, int label) {}

    private final FeatureSpace space;
    private final Engine engine;
    private final Candidates candidates;
    private final List<String> classes;
    private final List<Example> examples;
    private final BitSet answered;

    /** For each candidate, its likeness to the nearest answer. */
    private final float[] covered;

    private final @Nullable RidgeHead head;

    /** A learner with no answers yet. */
    public ActiveLearner(FeatureSpace space, Engine engine) {
        this.space = space;
        this.engine = engine;
        candidates = new Candidates(space);
        classes = List.of();
        examples = List.of();
        answered = new BitSet();
        covered = new float[candidates.windows.length];
        head = null;
    }

    private ActiveLearner(
            ActiveLearner before, List<String> classes, List<Example> examples, BitSet answered, float[] covered) {
        space = before.space;
        engine = before.engine;
        candidates = before.candidates;
        this.classes = classes;
        this.examples = examples;
        this.answered = answered;
        this.covered = covered;
        head = classes.size() < 2
                ? null
                : RidgeHead.fit(
                        examples.stream()
                                .map(example -> RidgeHead.Sample.of(example.vector, example.label, classes.size(), 1))
                                .toList(),
                        RidgeHead.PENALTY);
    }

    /** Some windows, and their class or {@link LabelTrack#NONE_OF_THESE}. Skipped ones have {@link LabelTrack#NO_CLASS}. */
    public record Answer(int[] windows, String label) {}

    /** The learner after some more answers. Windows like theirs count as covered, whether or not they got a class. */
    public ActiveLearner with(List<Answer> answers) {
        List<String> moreClasses = new ArrayList<>(classes);
        List<Example> moreExamples = new ArrayList<>(examples);
        BitSet moreAnswered = (BitSet) answered.clone();
        float[] moreCovered = covered.clone();
        for (Answer answer : answers) {
            Arrays.stream(answer.windows).forEach(moreAnswered::set);
            int[] windows = Split.evenSample(answer.windows, MAX_PER_ANSWER);
            float[][] vectors = space.vectors(windows, engine);
            Arrays.stream(candidates.kernel(windows, vectors)).forEach(row -> cover(moreCovered, row));
            if (!answer.label.equals(LabelTrack.NO_CLASS) && !LabelTrack.isNoneOfThese(answer.label)) {
                if (!moreClasses.contains(answer.label)) {
                    moreClasses.add(answer.label);
                }
                Arrays.stream(vectors)
                        .forEach(vector -> moreExamples.add(new Example(vector, moreClasses.indexOf(answer.label))));
            }
        }
        return new ActiveLearner(this, List.copyOf(moreClasses), moreExamples, moreAnswered, moreCovered);
    }

    private static void cover(float[] covered, float[] likeness) {
        for (int i = 0; i < covered.length; i++) {
            covered[i] = Math.max(covered[i], likeness[i]);
        }
    }

    /** The classes in the order in which they were first given. */
    public List<String> classes() {
        return classes;
    }

    /** The windows to ask about next, best first. There are fewer than {@code count} only if no others are left. */
    public int[] suggest(int count) {
        float[] weights = weights();
        float[] soFar = covered.clone();
        BitSet taken = (BitSet) answered.clone();
        IntStream.Builder chosen = IntStream.builder();
        for (int pick = 0; pick < count; pick++) {
            double[] gains = IntStream.range(0, soFar.length)
                    .parallel()
                    .mapToDouble(
                            i -> taken.get(candidates.windows[i]) ? -1 : gain(candidates.kernel[i], soFar, weights))
                    .toArray();
            int best = new ArrayRealVector(gains, false).getMaxIndex();
            if (gains[best] < 0) {
                break;
            }
            taken.set(candidates.windows[best]);
            cover(soFar, candidates.kernel[best]);
            chosen.add(candidates.windows[best]);
        }
        return chosen.build().toArray();
    }

    private static float gain(float[] likeness, float[] covered, float[] weights) {
        float gain = 0;
        for (int i = 0; i < covered.length; i++) {
            float more = likeness[i] - covered[i];
            gain += more > 0 ? weights[i] * more : 0;
        }
        return gain;
    }

    /** From the margin between the head's two best scores, which lie near zero and one. */
    private float[] weights() {
        float[] weights = new float[covered.length];
        Arrays.fill(weights, 1);
        for (int i = 0; head != null && i < weights.length; i++) {
            float[] scores = head.scores(candidates.vectors[i]);
            Arrays.sort(scores);
            weights[i] = 1 - (1 - MIN_WEIGHT) * Math.min(1, scores[scores.length - 1] - scores[scores.length - 2]);
        }
        return weights;
    }

    /** The likeliest class of each vector of the space, or {@link LabelTrack#NONE} before there is any class. */
    public int[] predict(float[][] vectors) {
        RidgeHead fitted = head;
        return Arrays.stream(vectors)
                .parallel()
                .mapToInt(vector -> fitted == null ? classes.size() - 1 : Vectors.argmax(fitted.scores(vector)))
                .toArray();
    }

    /** The share of the candidates whose predicted class is not the one that an earlier learner gave. */
    public double changeSince(ActiveLearner earlier) {
        int[] before = earlier.predict(candidates.vectors);
        int[] now = predict(candidates.vectors);
        return (double) IntStream.range(0, now.length)
                        .filter(i -> now[i] != before[i])
                        .count()
                / now.length;
    }
}
