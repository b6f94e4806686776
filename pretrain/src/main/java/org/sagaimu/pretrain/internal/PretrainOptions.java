package org.sagaimu.pretrain.internal;

import java.util.stream.Stream;
import org.sagaimu.masking.internal.Augmentation;
import org.sagaimu.masking.internal.MaskSettings;
import org.sagaimu.nn.internal.train.LearningRateSchedule;
import org.sagaimu.nn.internal.train.Optimizer;
import org.sagaimu.nn.internal.train.Schedule;
import org.sagaimu.pretrain.internal.task.LossWeights;
import org.sagaimu.pretrain.internal.task.MaskSampling;
import org.sagaimu.pretrain.internal.task.SagaTask;
import org.sagaimu.pretrain.internal.task.WearerTask;
import org.sagaimu.pretrain.internal.video.VideoAlignment;

/**
 * The settings under {@code pretrain}, by the names that stored runs have. The backbone cache's key is derived from this
 * record, so every component of it is part of that key.
 *
 * @param file a backbone to use in place of pretraining; empty for none
 * @param seed below zero for the run's own
 * @param decay the learning-rate schedule
 * @param views the augmentation
 * @param neighbours the share of the positives within wearers that are another wearer's nearest windows
 * @param groupedNegatives whether the negatives of the contrast within wearers are the wearer's own windows alone
 * @param wearerReachS how many seconds from its anchor a positive of the contrasts within and across wearers may lie;
 *     zero leaves it to the labels
 * @param contrastReachS the same for the loss named contrast
 */
public record PretrainOptions(
        String file,
        long seed,
        String backbone,
        String objective,
        MaskSampling levels,
        int epochs,
        int stepsPerEpoch,
        int batchSize,
        double learningRate,
        LearningRateSchedule decay,
        int decayEvery,
        double decayFactor,
        Optimizer.Kind optimiser,
        double weightDecay,
        Augmentation.Options views,
        double neighbours,
        boolean groupedNegatives,
        double wearerReachS,
        double contrastReachS,
        LossWeights weights,
        MaskSettings masks) {
    /** The objective that pretrains nothing. */
    public static final String NONE = "none";

    /** Checks the options. */
    public PretrainOptions {
        Schedule.check(epochs, stepsPerEpoch, batchSize, learningRate, decayEvery, decayFactor, weightDecay);
        if (levels != MaskSampling.DRAWN
                && Stream.of(SagaTask.CONTRAST, SagaTask.SPECTRUM, WearerTask.WITHIN, WearerTask.ACROSS)
                        .anyMatch(name -> weights.of(name) > 0)) {
            throw new IllegalArgumentException("the weights of the contrasts and the spectrum need levels = drawn");
        }
        if (!(neighbours >= 0 && neighbours <= 1)) {
            throw new IllegalArgumentException("the share of neighbours is from 0 to 1");
        }
        if (!(wearerReachS >= 0 && contrastReachS > 0 && Math.max(wearerReachS, contrastReachS) <= 86_400)) {
            throw new IllegalArgumentException("the reach of positives is above 0 and at most 86400 seconds");
        }
    }

    /** The length, optimizer and learning rate of training. */
    public Schedule schedule() {
        return new Schedule(
                epochs, stepsPerEpoch, batchSize, learningRate, decay, decayEvery, decayFactor, optimiser, weightDecay);
    }

    /** Whether pretraining pairs the windows with clips. */
    public boolean aligns() {
        return objective.equals(VideoAlignment.NAME)
                || (!objective.equals(NONE) && weights.of(VideoAlignment.NAME) > 0);
    }
}
