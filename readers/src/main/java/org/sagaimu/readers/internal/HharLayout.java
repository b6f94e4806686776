package org.sagaimu.readers.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.Parallel;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.data.internal.signal.Unit;
import org.sagaimu.readers.internal.clock.RowOrder;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.Table;

/**
 * HHAR (Stisen et al. 2015): a file a sensor, each with every user and device. The files are over a gigabyte, so they
 * are read side by side, a user at a time.
 */
final class HharLayout implements Layout {
    private static final Pattern FILE = Pattern.compile("(Phones|Watch)_accelerometer\\.csv(?:\\.gz)?$");

    @Override
    public String name() {
        return "hhar";
    }

    @Override
    public boolean recognises(Source source) {
        return NamedFile.matching(source, FILE).stream()
                .limit(1)
                .anyMatch(named -> Table.hasLine(named.file(), cells -> cells.contains("Creation_Time")));
    }

    @Override
    public List<ReadContext.Accepted> read(Source source, ReadOptions options, ReadContext intake) {
        return Parallel.flatMap(NamedFile.matching(source, FILE), named -> {
            List<SourceFile> gyro = source.beside(named.file(), named.part(1) + "_gyroscope.csv");
            try (Users acc = new Users(named.file());
                    Users rotation = gyro.isEmpty() ? null : new Users(gyro.get(0))) {
                return read(acc, rotation, intake);
            }
        });
    }

    private static List<ReadContext.Accepted> read(Users acc, @Nullable Users gyro, ReadContext intake) {
        List<ReadContext.Accepted> recordings = new ArrayList<>();
        while (acc.readUser()) {
            for (Device device : List.copyOf(acc.held.keySet())) {
                Rows rows = Objects.requireNonNull(acc.held.remove(device));
                double[] timesS = rows.times.build().toArray();
                int[] order = RowOrder.sorted(timesS);
                Map<Sensor, Samples> samples = new EnumMap<>(Map.of(
                        Sensor.ACC, Unit.METRES_PER_S2.convert(rows.samples.sensor(0, timesS, order, acc.file))));
                if (gyro != null) {
                    gyro.take(device).ifPresent(rotation -> samples.put(Sensor.GYRO, rotation));
                }
                if (samples.size() < (gyro == null ? 1 : 2)
                        || samples.values().stream()
                                .anyMatch(sensor -> Double.isNaN(Samples.usualStep(sensor.timesS())))) {
                    acc.file
                            .warnings()
                            .count(acc.file.place(), "recordings left out for lack of a sensor's samples", 1);
                    continue;
                }
                recordings.add(intake.accept(new RawRecording(
                        acc.file.place() + " (" + device.user + ", " + device.name + ")",
                        samples,
                        Map.of(LabelTrack.USER, device.user, "model", device.model, "device", device.name),
                        Map.of("activity", rows.activity.spans(order, timesS, UnaryOperator.identity())))));
            }
        }
        return recordings;
    }

    private record Device(String user, String model, String name) {}

    private record Rows(DoubleStream.Builder times, SampleBuffer samples, LabelColumn activity) {}

    /** One sensor's file. */
    private static final class Users implements AutoCloseable {
        private final SourceFile file;
        private final Table table;
        private final Map<Device, Rows> held = new LinkedHashMap<>();
        private final Set<String> seen = new HashSet<>();
        private int[] columns = {};
        private boolean more = true;

        Users(SourceFile file) {
            this.file = file;
            table = Table.open(file, "creation_time");
        }

        /** Holds the rows up to the next change of user; false at the end. */
        boolean readUser() {
            if (columns.length == 0) {
                columns =
                        table.columns(table.header(), "x", "y", "z", "creation_time", "user", "model", "device", "gt");
                more = table.next();
            }
            if (!more) {
                return false;
            }
            String user = table.text(columns[4]);
            seen.add(user);
            for (; more && table.text(columns[4]).equals(user); more = table.next()) {
                Rows rows = held.computeIfAbsent(
                        new Device(user, table.text(columns[5]), table.text(columns[6])),
                        absent -> new Rows(
                                DoubleStream.builder(),
                                new SampleBuffer(Arrays.copyOf(columns, Sensor.AXES)),
                                new LabelColumn("activity", columns[7])));
                double timeS = table.number(columns[3]) / 1e9;
                if (!(Math.abs(timeS) <= Samples.LATEST_S)) {
                    throw table.refusal(
                            table.quote(columns[3]) + " is no time in nanoseconds", "Correct or remove the row");
                }
                rows.times.add(timeS);
                rows.activity.read(table, rows.samples.rows());
                rows.samples.read(table);
            }
            return true;
        }

        Optional<Samples> take(Device device) {
            boolean searching = !seen.contains(device.user);
            while (searching) {
                searching = readUser() && !seen.contains(device.user);
            }
            return Optional.ofNullable(held.remove(device)).map(rows -> {
                double[] timesS = rows.times.build().toArray();
                return rows.samples.sensor(0, timesS, RowOrder.sorted(timesS), file);
            });
        }

        @Override
        public void close() {
            table.close();
        }
    }
}
