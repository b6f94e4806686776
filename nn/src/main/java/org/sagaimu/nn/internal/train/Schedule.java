package org.sagaimu.nn.internal.train;

import java.util.stream.IntStream;

/**
 * The length of training, its batch size, its optimizer and its learning rate.
 *
 * @param stepsPerEpoch zero for one pass over the items; a fixed number makes the time independent of their number
 * @param batchSize in items, not their views
 * @param decayEvery the epochs between two drops of {@link LearningRateSchedule#STEP}
 */
public record Schedule(
        int epochs,
        int stepsPerEpoch,
        int batchSize,
        double learningRate,
        LearningRateSchedule learningRateSchedule,
        int decayEvery,
        double decayFactor,
        Optimizer.Kind optimizer,
        double weightDecay) {
    private static final double WARM_UP = 0.05;
    private static final int MAX_EPOCHS = 100_000;
    private static final int MAX_STEPS_PER_EPOCH = 1_000_000;
    private static final int LARGEST_BATCH = 100_000;

    public Schedule {
        check(epochs, stepsPerEpoch, batchSize, learningRate, decayEvery, decayFactor, weightDecay);
    }

    /** Plain Adam. */
    public Schedule(
            int epochs,
            int stepsPerEpoch,
            int batchSize,
            double learningRate,
            LearningRateSchedule learningRateSchedule) {
        this(epochs, stepsPerEpoch, batchSize, learningRate, learningRateSchedule, 10, 0.1, Optimizer.Kind.ADAM, 0);
    }

    public static void check(
            int epochs,
            int stepsPerEpoch,
            int batchSize,
            double learningRate,
            int decayEvery,
            double decayFactor,
            double weightDecay) {
        if (epochs < 1 || stepsPerEpoch < 0 || batchSize < 1 || !(learningRate > 0)) {
            throw new IllegalArgumentException(
                    "the epochs, batch size and learning rate must be above zero, and the steps not below it");
        }
        if (epochs > MAX_EPOCHS
                || stepsPerEpoch > MAX_STEPS_PER_EPOCH
                || batchSize > LARGEST_BATCH
                || Double.isInfinite(learningRate + weightDecay)) {
            throw new IllegalArgumentException("a schedule has at most " + MAX_EPOCHS + " epochs of "
                    + MAX_STEPS_PER_EPOCH + " steps, batches of at most " + LARGEST_BATCH
                    + ", and a finite learning rate and weight decay");
        }
        if (decayEvery < 1 || !(decayFactor > 0 && decayFactor <= 1 && weightDecay >= 0)) {
            throw new IllegalArgumentException(
                    "the decay comes every 1 or more epochs, by a factor above 0 and at most 1, and the weight decay is not negative");
        }
    }

    int stepsPerPass(int items) {
        return (items - 1) / batchSize + 1;
    }

    public int stepsPerEpoch(int items) {
        return stepsPerEpoch > 0 ? stepsPerEpoch : stepsPerPass(items);
    }

    /** The steps of a whole training on so many items. */
    public long steps(int items) {
        return (long) epochs * stepsPerEpoch(items);
    }

    public double learningRate(long step, long steps) {
        return switch (learningRateSchedule) {
            case NONE -> learningRate;
            case COSINE ->
                learningRate
                        * Math.min(1, (step + 1) / (WARM_UP * steps))
                        * (1 + StrictMath.cos(Math.PI * step / steps))
                        / 2;
            case STEP -> after(step * epochs / steps / decayEvery);
            case MILESTONES ->
                after(IntStream.of(200, 400, 600, 675)
                        .filter(part -> 750 * step >= part * steps)
                        .count());
        };
    }

    private double after(long drops) {
        return learningRate * StrictMath.pow(decayFactor, (double) drops);
    }
}
