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

    /** An audit moves the shares only as far as they differ from it by more than this many times its sampling variance. */
    private static final double NOISE_FACTOR = 2;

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
            double[] seen = BoutDecoder.shares(audited, classes);
            double trust = trust(own, seen, audited.length);
            if (trust > 0) {
                fitted = fitted.matching(
                        IntStream.range(0, classes)
                                .mapToDouble(label -> own[label] + trust * (seen[label] - own[label]))
                                .toArray(),
                        probabilities,
                        sample.runs(),
                        hopS);
            }
            steps.add(String.format(
                    Locale.ROOT,
                    "Audit: %d random moments are labels too. %s",
                    audited.length,
                    trust > 0
                            ? String.format(
                                    Locale.ROOT,
                                    "The classes' shares were moved %.0f%% of the way to theirs.",
                                    100 * trust)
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

    /** The weight of the audit's shares against the model's own, by positive-part James-Stein shrinkage. */
    static double trust(double[] own, double[] seen, int moments) {
        double distance = 0;
        double variance = 0;
        for (int label = 0; label < own.length; label++) {
            double share = (own[label] + seen[label]) / 2;
            distance += (own[label] - seen[label]) * (own[label] - seen[label]);
            variance += share * (1 - share) / moments;
        }
        return distance > NOISE_FACTOR * variance ? 1 - NOISE_FACTOR * variance / distance : 0;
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
