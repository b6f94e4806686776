package org.sagaimu.nn.internal.graph;

import com.fasterxml.jackson.annotation.JsonProperty;

/** The ways to reduce a feature over time. */
public enum Pooling {
    @JsonProperty("last")
    LAST,
    @JsonProperty("mean")
    MEAN,
    @JsonProperty("max")
    MAX
}
