package org.sagaimu.deploy.internal.fixed;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.deploy.internal.input.PolyphaseFilter;
import org.sagaimu.deploy.internal.input.RawInput;

/** Turns a sensor's 16-bit counts into a fixed-point network's input, in integers alone. The generated C does the same. */
public record FixedInput(RawInput raw, FixedPoint network) {
    private static final int WEIGHT_FRACTION = 20;
    private static final int MULTIPLIER_BITS = 21;
    private static final int LARGEST_SHIFT = 62;

    /** The length of a magnetic field after it is divided by its norm. */
    private static final int UNIT_LENGTH = 1 << 14;

    /** A filtered sum becomes {@code (sum - offset) * multiplier >> shift}, which cannot overflow 64 bits. */
    public record Scaling(long offset, int multiplier, int shift) {}

    public FixedInput {
        raw.requireCounts();
    }

    /** The filter, with whole weights. */
    public PolyphaseFilter filter() {
        return raw.filter().map(weight -> Math.rint(Math.scalb(weight, WEIGHT_FRACTION)));
    }

    /** For each channel, its unit, its sign and the network's standardisation in one step. */
    public List<Scaling> scalings() {
        List<RawInput.Channel> channels = raw.channels();
        return IntStream.range(0, channels.size())
                .mapToObj(number -> {
                    RawInput.Channel channel = channels.get(number);
                    double perCount = channel.gain() / (channel.sensor() == Sensor.MAG ? UNIT_LENGTH : 1);
                    double perSum = Math.scalb(perCount, -WEIGHT_FRACTION);
                    double gain = perSum * network.gains()[number];
                    int shift = Math.min(LARGEST_SHIFT, MULTIPLIER_BITS - Math.getExponent(gain));
                    return new Scaling(
                            Math.round(network.offsets()[number] / perSum),
                            (int) Math.round(Math.scalb(gain, shift)),
                            shift);
                })
                .toList();
    }

    /** Rounds raw samples to the counts that a sensor could give. */
    public static float[][] counts(float[][] samples) {
        float[][] counts = new float[samples.length][samples[0].length];
        for (int channel = 0; channel < counts.length; channel++) {
            for (int time = 0; time < counts[channel].length; time++) {
                counts[channel][time] =
                        Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, Math.round(samples[channel][time])));
            }
        }
        return counts;
    }

    /** The logits of the first window of these counts, {@code [channel][time]}. */
    public int[] logits(float[][] counts) {
        float[][] scaled = Arrays.stream(counts).map(float[]::clone).toArray(float[][]::new);
        for (int first : raw.magnetometers()) {
            IntStream.range(0, scaled[0].length).forEach(time -> normalise(scaled, first, time));
        }
        PolyphaseFilter filter = filter();
        List<RawInput.Channel> channels = raw.channels();
        List<Scaling> scalings = scalings();
        return network.logits(IntStream.range(0, channels.size())
                .flatMap(number -> {
                    Scaling scaling = scalings.get(number);
                    return Arrays.stream(filter.apply(
                                    scaled[channels.get(number).source()],
                                    0,
                                    raw.windowing().length()))
                            .mapToInt(sum -> network.precision()
                                    .narrow(((long) sum - scaling.offset) * scaling.multiplier, scaling.shift));
                })
                .toArray());
    }

    /** A weak field is doubled until its whole square root is precise. */
    private static void normalise(float[][] counts, int first, int time) {
        long[] field = IntStream.range(first, first + Sensor.AXES)
                .mapToLong(axis -> (long) counts[axis][time])
                .toArray();
        long squares = Arrays.stream(field).map(count -> count * count).sum();
        long scale = UNIT_LENGTH;
        while (squares > 0 && squares < (long) UNIT_LENGTH * UNIT_LENGTH) {
            squares *= 4;
            scale *= 2;
        }
        long norm = Math.max(1, (long) Math.sqrt((double) squares));
        for (int axis = 0; axis < Sensor.AXES; axis++) {
            long direction = field[axis] * scale / norm;
            counts[first + axis][time] = (float) direction;
        }
    }
}
