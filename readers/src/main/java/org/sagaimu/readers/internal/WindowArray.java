package org.sagaimu.readers.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.data.internal.signal.Unit;
import org.sagaimu.readers.internal.header.Quantity;
import org.sagaimu.readers.internal.header.Triple;
import org.sagaimu.readers.internal.table.ArrayCursor;
import org.sagaimu.readers.internal.table.Npy;
import org.sagaimu.readers.internal.table.SourceFile;

/** An array of windows, {@code [window][time][channel]} or {@code [window][channel][time]}. Unless the channels are named, they are acc, then gyro, then mag. */
final class WindowArray implements AutoCloseable {
    private static final int LONGEST_WINDOW = 1 << 17;
    private static final int SAMPLES_TO_JUDGE = 50_000;
    private static final int MAX_WINDOWS = 20_000_000;
    private static final List<Integer> CHANNELS = List.of(3, 6, 9);

    private final SourceFile file;
    private final ArrayCursor values;
    private final Map<Sensor, List<Integer>> sensorChannels = new EnumMap<>(Sensor.class);
    private final double rateHz;
    private final boolean channelsLast;
    private final int length;
    private final int channels;
    private int read;

    WindowArray(SourceFile file, ArrayCursor values, double rateHz, List<String> columns) {
        this.file = file;
        this.rateHz = rateHz;
        this.values = values;
        int[] shape = Arrays.copyOf(values.shape(), 3);
        List<Integer> counts = columns.isEmpty() ? CHANNELS : List.of(columns.size());
        channelsLast = counts.contains(shape[2]);
        length = shape[channelsLast ? 1 : 2];
        channels = shape[channelsLast ? 2 : 1];
        if (values.shape().length != 3
                || !counts.contains(channels)
                || length < 2
                || length > LONGEST_WINDOW
                || shape[0] < 1
                || shape[0] > MAX_WINDOWS) {
            values.close();
            throw new BadInputException(
                    file.place(),
                    "its shape is " + Arrays.toString(values.shape()),
                    "Save up to 20 million windows of up to 131,072 samples as [window, time, channel], with 3, 6 or 9 channels, or name every channel with --columns");
        }
        if (columns.isEmpty()) {
            IntStream.range(0, channels / Sensor.AXES)
                    .forEach(i -> sensorChannels.put(Sensor.values()[i], List.of(3 * i, 3 * i + 1, 3 * i + 2)));
        }
        for (Triple triple : Triple.find(columns, file.name())) {
            if (triple.quantity() != Quantity.GRAVITY) {
                sensorChannels.putIfAbsent(
                        triple.quantity() == null
                                ? Sensor.ACC
                                : triple.quantity().sensor(),
                        triple.columns());
            }
        }
        if (sensorChannels.isEmpty()) {
            values.close();
            throw new BadInputException(
                    file.place(),
                    "its channels' names hold no sensor with all three axes",
                    "Name them as in --columns acc_x,acc_y,acc_z");
        }
    }

    int windows() {
        return values.shape()[0];
    }

    int length() {
        return length;
    }

    int channels() {
        return channels;
    }

    /** The next window, timed as if all followed one another. */
    Map<Sensor, Samples> next() {
        float[][] window = new float[channels][length];
        for (int i = 0; i < channels * length; i++) {
            double value = values.number();
            window[channelsLast ? i % channels : i / length][channelsLast ? i / channels : i % length] =
                    Math.abs(value) <= Samples.LARGEST ? (float) value : Float.NaN;
        }
        double first = (double) read++ * length;
        int[] rows = IntStream.range(0, length).toArray();
        double[] timesS =
                Arrays.stream(rows).mapToDouble(row -> (first + row) / rateHz).toArray();
        Map<Sensor, Samples> sensors = new EnumMap<>(Sensor.class);
        sensorChannels.forEach((sensor, axes) -> {
            Samples samples = Samples.complete(
                    timesS, axes.stream().map(channel -> window[channel]).toArray(float[][]::new), rows);
            file.warnings()
                    .count(file.place(), "readings dropped for a NaN or infinite value", length - samples.size());
            sensors.put(sensor, samples);
        });
        return sensors;
    }

    /** Reads the first windows, to judge the units by. */
    Map<Sensor, Samples> first() {
        Map<Sensor, Samples> first = new EnumMap<>(Sensor.class);
        while (read < Math.min(Math.min(500, windows()), 1 + SAMPLES_TO_JUDGE / length)) {
            next().forEach((sensor, samples) -> first.merge(sensor, samples, Samples::followedBy));
        }
        return first;
    }

    /** Reads all windows. Neighbours with the same labels make a recording, but are never taken to continue each other. */
    List<ReadContext.Accepted> record(
            ReadContext intake, Entry entry, Map<Sensor, Unit> units, Map<String, List<String>> tracks) {
        List<ReadContext.Accepted> recordings = new ArrayList<>();

        Map<String, String> labels = labelsOf(tracks, 0);
        while (read < windows()) {
            Map<String, String> own = labels;
            Recorder recorder = new Recorder(
                    intake,
                    file.place() + " (from window " + read + ")",
                    sensorChannels.keySet(),
                    entry.labelsOver(own),
                    entry.axes());
            do {
                next().forEach((sensor, samples) -> recorder.add(
                        sensor, units.containsKey(sensor) ? units.get(sensor).convert(samples) : samples));
                recorder.restart();
                labels = read < windows() ? labelsOf(tracks, read) : own;
            } while (read < windows() && labels.equals(own));
            recordings.add(recorder.finish());
        }
        return recordings;
    }

    private static Map<String, String> labelsOf(Map<String, List<String>> tracks, int window) {
        return tracks.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, track -> track.getValue().get(window)));
    }

    /** Opens the labels of these windows, in an array whose shape {@code fits} the layout. */
    Npy labels(SourceFile labels, Predicate<int[]> fits) {
        Npy array = Npy.open(labels);
        int[] shape = array.shape();
        if (shape[0] != windows() || !fits.test(shape)) {
            array.close();
            throw new BadInputException(
                    labels.place(),
                    "its shape " + Arrays.toString(shape) + " does not label the " + windows() + " windows of "
                            + file.name(),
                    "Give the labels that were saved with them");
        }
        return array;
    }

    @Override
    public void close() {
        values.close();
    }
}
