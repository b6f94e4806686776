package org.sagaimu.readers.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.Parallel;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.IdleFilter;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.readers.internal.clock.RowOrder;
import org.sagaimu.readers.internal.clock.Tick;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.Table;
import org.sagaimu.spi.Reader;

/** Takes what a {@link Reader} gives for one file, and passes it on in blocks. */
final class ReaderSink implements Reader.Sink {
    private static final int BLOCK_ROWS = 1 << 15;

    private final Entry entry;
    private final SourceFile file;
    private final ReadContext intake;
    private final List<ReadContext.Accepted> recordings = new ArrayList<>();
    private final Map<Reader.Sensor, Buffer> buffers = new EnumMap<>(Reader.Sensor.class);
    private @Nullable Recorder recorder;
    /** The latest block, which is resampled while the next one is read. */
    private @Nullable Supplier<Recorder> resampling;

    ReaderSink(Entry entry, ReadContext intake) {
        this.entry = entry;
        this.file = entry.files().get(0);
        this.intake = intake;
    }

    @Override
    public void begin(Set<Reader.Sensor> sensors, Map<String, String> labels) {
        if (sensors.isEmpty()) {
            throw new IllegalArgumentException("A recording needs at least one sensor.");
        }
        endRecording();
        sensors.forEach(sensor -> buffers.put(
                sensor,
                new Buffer(
                        switch (sensor) {
                            case ACCELEROMETER -> Sensor.ACC;
                            case GYROSCOPE -> Sensor.GYRO;
                            case MAGNETOMETER -> Sensor.MAG;
                        })));
        Map<String, String> tracks = new TreeMap<>();
        labels.forEach((track, label) -> tracks.put(Table.name(track), label));
        recorder = new Recorder(
                intake,
                file.place() + (recordings.isEmpty() ? "" : " (" + (recordings.size() + 1) + ")"),
                buffers.values().stream().map(buffer -> buffer.sensor).collect(Collectors.toSet()),
                entry.labelsOver(tracks),
                entry.axes());
    }

    @Override
    public void sample(Reader.Sensor sensor, double timeS, double x, double y, double z) {
        Buffer buffer = buffers.get(sensor);
        if (buffer == null) {
            throw new IllegalStateException("No recording has begun that has the sensor " + sensor + ".");
        }
        if (!(Math.abs(timeS) <= Samples.LATEST_S
                && Math.max(Math.abs(x), Math.max(Math.abs(y), Math.abs(z))) <= Samples.LARGEST)) {
            buffer.unusable++;
            return;
        }
        if (timeS < buffer.lastS - RowOrder.RESTART_S) {
            file.warnings().count(file.place(), "new starts of the clock, with the recording split there", 1);
            buffers.values().forEach(Buffer::end);
            recorder().restart();
        }
        buffer.add(timeS + 0.0, (float) x, (float) y, (float) z);
    }

    @Override
    public void label(String track, double startS, double endS, String label) {
        if (startS < endS) {
            recorder().label(Table.name(track), List.of(new LabelSpan(startS + 0.0, endS + 0.0, label)));
        }
    }

    @Override
    public void warn(String message) {
        file.warn(message);
    }

    /** Waits until the recorder has taken the latest block. */
    private Recorder recorder() {
        if (resampling != null) {
            recorder = resampling.get();
            resampling = null;
        }
        if (recorder == null) {
            throw new IllegalStateException("No recording has begun.");
        }
        return recorder;
    }

    private void endRecording() {
        if (recorder != null) {
            for (Buffer buffer : buffers.values()) {
                buffer.end();
                file.warnings()
                        .count(file.place(), "readings dropped for a missing or impossible value", buffer.unusable);
                if (buffer.idle != null) {
                    buffer.idle.report(file.warnings(), file.place());
                }
            }
            recordings.add(entry.finish(recorder(), Tick.SECOND, false, DoubleUnaryOperator.identity()));
            buffers.clear();
        }
    }

    List<ReadContext.Accepted> finish() {
        endRecording();
        return recordings;
    }

    /** One sensor's samples that have yet to be passed on. */
    private final class Buffer {
        private final Sensor sensor;
        private final float[][] axes = new float[Sensor.AXES][256];
        private double[] timesS = new double[256];
        private int size;
        private double lastS = Double.NEGATIVE_INFINITY;
        private long unusable;
        private boolean started;
        /** Null where zeros are readings. */
        private @Nullable IdleFilter idle;

        Buffer(Sensor sensor) {
            this.sensor = sensor;
        }

        void add(double timeS, float x, float y, float z) {
            if (size == timesS.length) {
                timesS = Arrays.copyOf(timesS, 2 * size);
                Arrays.setAll(axes, axis -> Arrays.copyOf(axes[axis], 2 * size));
            }
            lastS = timeS;
            timesS[size] = timeS;
            axes[0][size] = x;
            axes[1][size] = y;
            axes[2][size] = z;
            if (++size == BLOCK_ROWS) {
                flush();
            }
        }

        private void flush() {
            Samples samples = new Samples(timesS, axes).part(0, size);
            if (!started && size > 0) {
                started = true;
                idle = sensor == Sensor.ACC && IdleFilter.suits(samples) ? new IdleFilter(false) : null;
            }
            size = 0;
            Samples kept = idle == null ? samples : idle.filter(samples);
            Recorder target = recorder();
            resampling = Parallel.start(() -> {
                target.add(sensor, kept);
                return target;
            });
        }

        void end() {
            flush();
            if (idle != null) {
                recorder().add(sensor, idle.flush());
            }
            lastS = Double.NEGATIVE_INFINITY;
        }
    }
}
