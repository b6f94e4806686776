package org.sagaimu.pretrain.internal;

/** How the masking levels share the windows. Both ways have the same expected loss. */
public enum MaskSampling {
    /** Every level on every window, as in the paper. */
    ALL,
    /** One level a window, drawn with its weight as the probability: a quarter of the cost. */
    DRAWN
}
