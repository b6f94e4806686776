package org.sagaimu.deploy.internal.input;

import java.math.BigDecimal;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Axes;
import org.sagaimu.data.internal.AxisMap;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.signal.Resampler;
import org.sagaimu.data.internal.signal.Samples;

/**
 * The samples that a device's sensors give, and how they become a model's windows. A raw sample has the model's
 * channels in their order, but in the sensors' own axes and units. Several are held as {@code [channel][time]}.
 *
 * @param windowing the model's
 * @param axes the sensors'. If they are not stated, they are those of the model's training data
 */
public record RawInput(Windowing windowing, double rateHz, ReadingUnit acc, ReadingUnit gyro, Axes axes) {
    private static final String RATE_FLAG = "--input-rate-hz";
    private static final double HIGHEST_RATE_HZ = 100_000;

    /** A magnetometer may have any scale. This one suits 16-bit counts. */
    private static final ReadingUnit FIELD = new ReadingUnit(1e-3, "any scale");

    /**
     * How one of the model's channels is made.
     *
     * @param source the raw channel that it is taken from
     * @param gain turns that into g or rad/s, with its sign. A magnetic field is divided by its norm first
     */
    public record Channel(Sensor sensor, int source, double gain) {}

    public RawInput {
        // A lower rate could complete two windows with one sample.
        double lowestHz = Math.max(1, windowing.rateHz() / windowing.stride());
        if (!(rateHz >= lowestHz && rateHz <= HIGHEST_RATE_HZ)) {
            throw new BadInputException(
                    RATE_FLAG,
                    rateHz + " Hz is out of range",
                    "Give the samples a second that the sensor delivers, from " + (float) lowestHz + " to 100000");
        }
        axes = axes.or(windowing.axes());
    }

    public PolyphaseFilter filter() {
        return PolyphaseFilter.between(rateHz, windowing.rateHz());
    }

    /** The raw samples from a window's first sample to its last. */
    public int windowSamples() {
        return filter().position(windowing.length() - 1) + 1;
    }

    /** Those, with all that the filter reads before and after them. */
    public int filteredSamples() {
        return windowSamples() + filter().taps() - 1;
    }

    public List<Channel> channels() {
        List<Channel> channels = new ArrayList<>();
        for (int first = 0; first < windowing.channels().size(); first += Sensor.AXES) {
            Sensor sensor = windowing
                    .sensors()
                    .get(first / Sensor.AXES % windowing.sensors().size());
            double size = sensor == Sensor.MAG ? 1 : unit(sensor).size();
            for (AxisMap.Source source : axes.of(sensor).sources()) {
                channels.add(new Channel(sensor, first + source.axis(), source.sign() * size));
            }
        }
        return channels;
    }

    /** The first channel of each magnetometer. */
    public int[] magnetometers() {
        List<Channel> channels = channels();
        return IntStream.range(0, channels.size())
                .filter(first -> first % Sensor.AXES == 0 && channels.get(first).sensor == Sensor.MAG)
                .toArray();
    }

    /** The unit of each raw channel. */
    public List<String> units() {
        return channels().stream().map(channel -> unit(channel.sensor).name()).toList();
    }

    private ReadingUnit unit(Sensor sensor) {
        return switch (sensor) {
            case ACC -> acc;
            case GYRO -> gyro;
            case MAG -> FIELD;
        };
    }

    /** As in {@code 100 Hz; acc in m/s2, gyro in rad/s; axes android}. */
    public String description() {
        return BigDecimal.valueOf(rateHz).stripTrailingZeros().toPlainString() + " Hz; "
                + windowing.sensors().stream()
                        .map(sensor -> sensor.id() + " in " + unit(sensor).name())
                        .collect(Collectors.joining(", "))
                + "; axes " + (axes.stated() ? axes : "as in the training data");
    }

    /** What the model will lack with this input. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        axes.warningFor(windowing.axes()).ifPresent(warnings::add);
        if (rateHz < 0.95 * windowing.rateHz()) {
            warnings.add("The input's rate is below the model's " + (float) windowing.rateHz()
                    + " Hz, so fast motion is missing. Sample faster, or train with a lower window.rate_hz.");
        }
        if (windowing.stretch()) {
            warnings.add("The model was trained on stretched recordings, but the export waits for a whole window.");
        }
        return warnings;
    }

    /** Refuses a unit in which 16-bit integers would be too coarse for motion, or too small to hold it. */
    public void requireCounts() {
        for (Sensor sensor : windowing.sensors()) {
            double size = unit(sensor).size();
            if (size > 0.04 || size * Short.MAX_VALUE < 1) {
                throw new BadInputException(
                        "--input-" + sensor.id() + "-unit",
                        "fixed point takes 16-bit integers, which are too " + (size > 0.04 ? "coarse" : "small")
                                + " in " + unit(sensor).name(),
                        "Give the size of one count from the sensor's data sheet, as in "
                                + ReadingUnit.examples(sensor));
            }
        }
    }

    /** The window, {@code [channel][time]} in one array, that starts at raw sample {@code start}. */
    public float[] window(float[][] raw, int start) {
        float[][] scaled = raw.clone();
        for (int first : magnetometers()) {
            Samples field = new Samples(new double[raw[0].length], Arrays.copyOfRange(raw, first, first + Sensor.AXES));
            System.arraycopy(field.directions().axes(), 0, scaled, first, Sensor.AXES);
        }
        PolyphaseFilter filter = filter();
        FloatBuffer window = FloatBuffer.allocate(raw.length * windowing.length());
        for (Channel channel : channels()) {
            for (double value : filter.apply(scaled[channel.source], start, windowing.length())) {
                window.put((float) (value * channel.gain));
            }
        }
        return window.array();
    }

    /** Raw samples with the motion of a window, to check an export on. There are {@link #filteredSamples} of them. */
    public float[][] samplesLike(float[] window) {
        List<Channel> channels = channels();
        int length = windowing.length();
        float[][] raw = new float[channels.size()][length];
        for (int i = 0; i < window.length; i++) {
            Channel channel = channels.get(i / length);
            raw[channel.source][i % length] =
                    (float) (window[i] / Math.copySign(unit(channel.sensor).size(), channel.gain));
        }
        return Resampler.resample(raw, windowing.rateHz() / rateHz, 0, filteredSamples());
    }

    /** From {@code [channel][time]} to one sample after another, as a device gives them. */
    public static float[] interleave(float[][] raw) {
        float[] samples = new float[raw.length * raw[0].length];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = raw[i % raw.length][i / raw.length];
        }
        return samples;
    }
}
