package org.sagaimu.nn.internal.train;

/**
 * How long and how fast to train.
 *
 * @param stepsPerEpoch zero for one pass over the items; a fixed number makes the time independent of their number
 * @param batchSize in items, not their views
 */
public record Schedule(int epochs, int stepsPerEpoch, int batchSize, double learningRate, Decay decay) {
    private static final double WARM_UP = 0.05;

    public Schedule {
        check(epochs, stepsPerEpoch, batchSize, learningRate);
    }

    public static void check(int epochs, int stepsPerEpoch, int batchSize, double learningRate) {
        if (epochs < 1 || stepsPerEpoch < 0 || batchSize < 1 || !(learningRate > 0)) {
            throw new IllegalArgumentException(
                    "the epochs, batch size and learning rate must be above zero, and the steps not below it");
        }
    }

    int stepsPerPass(int items) {
        return (items - 1) / batchSize + 1;
    }

    public int stepsPerEpoch(int items) {
        return stepsPerEpoch > 0 ? stepsPerEpoch : stepsPerPass(items);
    }

    public double learningRate(long step, long steps) {
        return switch (decay) {
            case NONE -> learningRate;
            case COSINE ->
                learningRate
                        * Math.min(1, (step + 1) / (WARM_UP * steps))
                        * (1 + StrictMath.cos(Math.PI * step / steps))
                        / 2;
        };
    }
}
