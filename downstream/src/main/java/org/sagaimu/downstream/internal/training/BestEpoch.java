package org.sagaimu.downstream.internal.training;

import java.util.Collections;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.metrics.Metrics;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.train.Checkpoint;
import org.sagaimu.nn.internal.train.TrainingListener;

/** Keeps the network of the epoch with the highest macro-F1 on some validation labels. A tie goes to the later epoch. */
final class BestEpoch implements TrainingListener {
    private final Labelled validation;
    private final Engine engine;
    private double highest = Double.NEGATIVE_INFINITY;
    private @Nullable Network best;

    BestEpoch(Labelled validation, Engine engine) {
        this.validation = validation;
        this.engine = engine;
    }

    @Override
    public void onEpoch(Checkpoint checkpoint) {
        float[][] probabilities = new NeuralClassifier(checkpoint.network())
                .probabilities(validation.samples(), validation.data().length(), engine);
        double score = Metrics.of(
                        Collections.nCopies(validation.classes(), ""), validation.labels(), probabilities, false)
                .macroF1();
        if (score >= highest) {
            highest = score;
            best = checkpoint.network();
        }
    }

    /** There must have been an epoch. */
    Network network() {
        return Objects.requireNonNull(best);
    }
}
