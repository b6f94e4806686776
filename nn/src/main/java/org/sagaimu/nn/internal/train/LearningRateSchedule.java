package org.sagaimu.nn.internal.train;

/** How the learning rate changes over training. */
public enum LearningRateSchedule {
    NONE,
    /** Up in a line over the first twentieth of the steps, and down to zero along half a cosine. */
    COSINE,
    /** Down by a factor every so many epochs. */
    STEP,
    /** Down by a factor where the UCA-EHAR paper lowers it: at 200, 400, 600 and 675 parts in 750. */
    MILESTONES
}
