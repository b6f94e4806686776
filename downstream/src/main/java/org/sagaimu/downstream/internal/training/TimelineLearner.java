package org.sagaimu.downstream.internal.training;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.TrainingSet;
import org.sagaimu.downstream.internal.classical.Forest;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.nn.internal.train.StepTimer;
import org.sagaimu.pretrain.internal.PretrainedBackbone;
import org.sagaimu.pretrain.internal.task.Corpus;

/**
 * Fits any classifier, and then the decoder of its timelines.
 *
 * @param decoder has the classes' durations and the background
 * @param firstAudited the windows from this number on were cut from moments that were drawn at random
 */
public record TimelineLearner(Learner learner, BoutDecoder decoder, int firstAudited, String engine)
        implements Learner {
    private static final int MAX_SCALING_WINDOWS = 1000;
    private static final int MAX_MATCHING_WINDOWS = 4000;

    /** A forest's votes are often exactly zero. */
    private static final double FOREST_FLOOR = 0.01;

    /** A few labels cover little of the background's many motions. Self-training finds the rest; without it, this bias does. */
    private static final double BACKGROUND_MARGINS = 0.3;

    /** An audit moves a share only as far as its squared difference exceeds this many times its sampling variance. */
    private static final double NOISE_FACTOR = 4;

    @Override
    public Fit fit(TrainingSet set, @Nullable PretrainedBackbone backbone, @Nullable Path checkpoint, Machine machine) {
        Fit fit = learner.fit(set, backbone, checkpoint, machine);
        Dataset data = set.data();
        int[] audited = audited(set.labelled());
        int[] recorded = Arrays.stream(set.pool())
                .filter(window -> !data.isAppended(window))
                .toArray();
        Corpus sample = new Corpus(data, recorded.length > 0 ? recorded : set.pool(), "")
                .spread(audited.length > 0 ? MAX_MATCHING_WINDOWS : MAX_SCALING_WINDOWS, new int[0]);
        float[][] probabilities =
                fit.classifier().probabilities(data.windows(sample.windows()), data.length(), machine.engine(engine));
        BoutDecoder fitted = decoder.scaledTo(probabilities, fit.classifier() instanceof Forest ? FOREST_FLOOR : 0)
                .favouringBackground(selfTrains(set) || !PseudoLabeller.hasFewLabels(set) ? 0 : BACKGROUND_MARGINS);
        List<String> steps = new ArrayList<>(fit.steps());
        if (audited.length > 0) {
            double hopS = data.windowing().strideS();
            int classes = set.labelled().classes();
            double[] own = BoutDecoder.shares(fitted.decode(probabilities, sample.runs(), hopS), classes);
            double[] shares = corrected(own, BoutDecoder.shares(audited, classes), audited.length);
            double moved = IntStream.range(0, classes)
                    .mapToDouble(label -> Math.max(0, shares[label] - own[label]))
                    .sum();
            if (moved > 0) {
                fitted = fitted.matching(shares, probabilities, sample.runs(), hopS);
            }
            steps.add("Audit: " + audited.length + " random moments are labels too. "
                    + (moved > 0
                            ? String.format(Locale.ROOT, "They moved %.1f%% of the time to other classes.", 100 * moved)
                            : "The classes' shares agree with them."));
        }
        return new Fit(fit.classifier(), fit.losses(), steps, fitted);
    }

    /** The class of each audited moment. */
    private int[] audited(Labelled labelled) {
        int[] windows = labelled.windows();
        return IntStream.range(0, windows.length)
                .filter(i -> windows[i] >= firstAudited
                        && (i == 0
                                || labelled.data().recording(windows[i])
                                        != labelled.data().recording(windows[i - 1])))
                .map(i -> labelled.labels()[i])
                .toArray();
    }

    /**
     * The model's own shares, each shrunk toward the audit's as far as the two differ beyond chance. The other classes keep
     * their proportions, so a rare one is not lost because no moment fell on it.
     */
    static double[] corrected(double[] own, double[] seen, int moments) {
        double[] shares = own.clone();
        for (int label = 0; label < own.length; label++) {
            double noise =
                    NOISE_FACTOR * Math.max(own[label] * (1 - own[label]), seen[label] * (1 - seen[label])) / moments;
            double difference = seen[label] - own[label];
            shares[label] += difference * difference > noise ? difference - noise / difference : 0;
        }
        int[] kept = IntStream.range(0, own.length)
                .filter(label -> shares[label] == own[label])
                .toArray();
        double excess = Arrays.stream(shares).sum() - Arrays.stream(own).sum();
        double rest = Arrays.stream(kept).mapToDouble(label -> own[label]).sum();
        Arrays.stream(kept)
                .filter(label -> own[label] > 0)
                .forEach(label -> shares[label] *= Math.max(0, 1 - excess / rest));
        return shares;
    }

    @Override
    public boolean selfTrains(TrainingSet set) {
        return learner.selfTrains(set);
    }

    @Override
    public void requireRunnable(TrainingSet set, @Nullable PretrainedBackbone given) {
        learner.requireRunnable(set, given);
    }

    @Override
    public boolean calibrates() {
        return learner.calibrates();
    }

    @Override
    public double seconds(TrainingSet set, StepTimer timer) {
        return learner.seconds(set, timer);
    }
}
