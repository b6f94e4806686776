package org.sagaimu.downstream.internal.training;

import org.sagaimu.masking.internal.Augmentation;
import org.sagaimu.nn.internal.train.LearningRateSchedule;
import org.sagaimu.nn.internal.train.Optimizer;
import org.sagaimu.nn.internal.train.Schedule;

/**
 * The settings under {@code finetune}, by the names that stored runs have.
 *
 * @param teacher a model file whose predictions are the targets where a window has no label
 * @param pieceLength the head classifies pieces of so many steps of the embedding; zero for the whole of it
 * @param balance whether each class counts alike, however many labels it has
 * @param backbonePace the backbone's learning-rate multiplier
 * @param decay the learning-rate schedule
 * @param views the augmentation
 */
public record FinetuneOptions(
        String head,
        String teacher,
        int pieceLength,
        boolean balance,
        boolean freeze,
        double backbonePace,
        boolean selfTraining,
        double labelSmoothing,
        int epochs,
        int stepsPerEpoch,
        int batchSize,
        double learningRate,
        LearningRateSchedule decay,
        int decayEvery,
        double decayFactor,
        Optimizer.Kind optimiser,
        double weightDecay,
        Augmentation.Options views) {
    /** Checks the options. */
    public FinetuneOptions {
        Schedule.check(epochs, stepsPerEpoch, batchSize, learningRate, decayEvery, decayFactor, weightDecay);
        if (pieceLength < 0) {
            throw new IllegalArgumentException("the piece length cannot be negative");
        }
        if (!(backbonePace > 0 && labelSmoothing >= 0 && labelSmoothing < 1)) {
            throw new IllegalArgumentException(
                    "the backbone's learning-rate multiplier must be above zero, and the label smoothing from 0 to below 1");
        }
    }

    /** These options for whole passes over the labels, with one learning rate for the head and the backbone. */
    FinetuneOptions inPasses(int passes, double rate) {
        return new FinetuneOptions(
                head,
                teacher,
                pieceLength,
                balance,
                freeze,
                1,
                selfTraining,
                labelSmoothing,
                passes,
                0,
                batchSize,
                rate,
                decay,
                decayEvery,
                decayFactor,
                optimiser,
                weightDecay,
                views);
    }

    /** The length, optimizer and learning rate of training. */
    public Schedule schedule() {
        return new Schedule(
                epochs, stepsPerEpoch, batchSize, learningRate, decay, decayEvery, decayFactor, optimiser, weightDecay);
    }
}
