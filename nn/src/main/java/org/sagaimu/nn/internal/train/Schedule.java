package org.sagaimu.nn.internal.train;

/** How long and how fast to train. The batch size counts items, not their views. */
public record Schedule(int epochs, int batchSize, double learningRate) {
    public Schedule {
        if (epochs < 1 || batchSize < 1 || !(learningRate > 0)) {
            throw new IllegalArgumentException("the epochs, batch size and learning rate must be above zero");
        }
    }
}
