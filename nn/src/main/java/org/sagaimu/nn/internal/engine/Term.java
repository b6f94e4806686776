package org.sagaimu.nn.internal.engine;

/** A loss on one of a graph's outputs. A session's loss is the sum of its terms. */
public record Term(String output, Loss loss) {}
