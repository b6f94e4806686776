package org.sagaimu.nn.internal.graph;

import com.fasterxml.jackson.annotation.JsonProperty;

/** The ways to reduce a feature over time. */
public enum Pooling {
    @JsonProperty("last")
    LAST,
    @JsonProperty("mean")
    MEAN,
    @JsonProperty("max")
    MAX,
    /** The standard deviation, with {@link #EPSILON} inside the root. */
    @JsonProperty("deviation")
    DEVIATION;

    public static final double EPSILON = 1e-4;
}
