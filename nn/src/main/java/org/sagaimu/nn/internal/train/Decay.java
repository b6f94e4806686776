package org.sagaimu.nn.internal.train;

/** How the learning rate changes over training. */
public enum Decay {
    NONE,
    /** Up in a line over the first twentieth of the steps, and down to zero along half a cosine. */
    COSINE
}
