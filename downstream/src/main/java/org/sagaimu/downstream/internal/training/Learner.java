package org.sagaimu.downstream.internal.training;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.downstream.internal.Classifier;
import org.sagaimu.downstream.internal.TrainingSet;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.nn.internal.train.StepTimer;
import org.sagaimu.pretrain.internal.PretrainedBackbone;

/** One way to fit a classifier to a training set. The setting {@code classifier} chooses it. */
public interface Learner {
    /**
     * A fitted classifier.
     *
     * @param losses the mean loss of each epoch, if it was trained in epochs
     * @param steps what was done and what was skipped, as sentences
     * @param decoder of its timelines, if it has one
     */
    record Fit(
            Classifier classifier,
            List<Double> losses,
            List<String> steps,
            @Nullable BoutDecoder decoder) {
        /** Without a decoder. */
        public Fit(Classifier classifier, List<Double> losses, List<String> steps) {
            this(classifier, losses, steps, null);
        }
    }

    /** Fits the classifier. If it has epochs and is given a checkpoint file, it resumes from that after a kill. */
    Fit fit(TrainingSet set, @Nullable PretrainedBackbone backbone, @Nullable Path checkpoint, Machine machine);

    /** Whether it learns from the pseudo-labels of a {@link PseudoLabeller} too. */
    default boolean selfTrains(TrainingSet set) {
        return false;
    }

    /** Refuses what {@link #fit} would, before anything is pretrained. {@code given} is a backbone from a file. */
    default void requireRunnable(TrainingSet set, @Nullable PretrainedBackbone given) {}

    /** Whether a model of this learner is calibrated, for which it is fitted a few more times. Its last layer must be linear. */
    default boolean calibrates() {
        return false;
    }

    /** An estimate of the time of {@link #fit}; zero for the methods that take seconds. */
    default double seconds(TrainingSet set, StepTimer timer) {
        return 0;
    }
}
