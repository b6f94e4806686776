package org.sagaimu.pretrain.internal.task;

/** Which masks each window gets. Both ways have the same expected loss. */
public enum MaskSampling {
    /** Every level on every window, as in the paper. */
    ALL,
    /** One level a window, drawn with its weight as the probability: a quarter of the cost. */
    DRAWN
}
