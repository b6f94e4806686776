package org.sagaimu.nn.internal.graph;

/** The names by which stored graphs offer their outputs. */
public final class Outputs {
    /** What the backbone makes of a window. */
    public static final String EMBEDDING = "embedding";

    /** The window as a decoder restores it from the embedding. */
    public static final String RECONSTRUCTION = "reconstruction";

    /** One logit a class. Where there are several steps, their probabilities are averaged. */
    public static final String LOGITS = "logits";

    /** A window, or its clip, in the space that the two share. */
    public static final String SHARED = "shared";

    private Outputs() {}
}
