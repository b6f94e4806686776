package org.sagaimu.nn.internal.train;

/** Watches training from outside the step: progress, checkpoints, the choice of an epoch. */
public interface TrainingListener {
    /** Steps are counted from the start of training, also when it was resumed. */
    default void onStep(long done, long total, double loss) {}

    default void onEpoch(Checkpoint checkpoint) {}
}
