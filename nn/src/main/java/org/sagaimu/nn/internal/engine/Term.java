package org.sagaimu.nn.internal.engine;

/** A loss on one of a graph's outputs. A session's loss is the weighted sum of its terms. */
public record Term(String output, Loss loss, double weight) {
    public Term(String output, Loss loss) {
        this(output, loss, 1);
    }
}
