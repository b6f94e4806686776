package org.sagaimu.readers.internal;

import java.io.InputStream;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.sagaimu.core.internal.Warnings;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.signal.Cutter;
import org.sagaimu.data.internal.signal.LiveCutter;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.readers.internal.clock.RowOrder;
import org.sagaimu.readers.internal.table.SourceFile;

/** Cuts windows from a table while it is still being written. They are the windows that the whole file would give. */
public final class LiveTable {
    private static final int FIRST_ROWS = 100;
    private static final int MAX_ROWS_FOR_CLOCK = 1600;
    private static final int MAX_ROWS_FOR_UNITS = 6400;
    static final String PLACE = "standard input";

    private LiveTable() {}

    /** Returns at the end of the input. */
    public static void read(
            InputStream in, ReadOptions options, Windowing windowing, Cutter.Sink windows, Consumer<String> warn) {
        Warnings warnings = new Warnings();
        try (TableSet table = new TableSet(TableSettings.of(options), new DeviceColumns(windowing.placements()))) {
            table.open(new SourceFile("", PLACE, () -> in, warnings), Selection.ALL, false)
                    .ifPresent(refusal -> {
                        throw refusal;
                    });
            understand(table, windowing);
            List<String> said = warnings.lines(PLACE);
            said.forEach(warn);
            LiveCutter cutter =
                    new LiveCutter(windowing, RowOrder.RESTART_S, windows, text -> warn.accept(PLACE + ": " + text));
            for (int device = 0; device < windowing.devices(); device++) {
                expect(cutter, windowing, device, table.sensors(device));
            }
            table.read(new Cutting(cutter), true);
            cutter.finish();
            for (int device = 0; device < windowing.devices(); device++) {
                for (Sensor sensor : table.sensors(device)) {
                    Recorder.report(warnings, PLACE, sensor, cutter.track(device, sensor));
                }
            }
            warnings.lines(PLACE).stream().filter(line -> !said.contains(line)).forEach(warn);
        }
    }

    /** Refuses a device that lacks a needed sensor, and tells the cutter of the others that it lacks. */
    private static void expect(LiveCutter cutter, Windowing windowing, int device, Set<Sensor> present) {
        if (windowing.devices() == 1) {
            ReadContext.resolve(windowing, PLACE, present);
        } else if (!present.isEmpty() || !windowing.filling().zeroFill()) {
            ReadContext.resolve(
                    windowing, PLACE + ", placement " + windowing.placements().get(device), present);
        }
        windowing.sensors().stream()
                .filter(sensor -> !present.contains(sensor))
                .forEach(sensor -> cutter.absent(device, sensor));
    }

    /** The first rows may leave the clock or a unit unclear, which more of them settle. */
    private static void understand(TableSet table, Windowing windowing) {
        TableFeed feed = table.opened().get(0);
        for (int rows = FIRST_ROWS; ; rows *= 2) {
            boolean more = feed.fill(rows);
            Interleaving.find(feed).ifPresent(turns -> {
                throw turns.refusal();
            });
            if (more && rows < MAX_ROWS_FOR_CLOCK && !feed.times.suffice()) {
                continue;
            }
            try {
                table.understand(windowing.sensors(), Units.alone(), new Warnings());
                return;
            } catch (BadInputException unclear) {
                if (!more || rows >= MAX_ROWS_FOR_UNITS) {
                    throw unclear;
                }
                feed.times.unsettle();
            }
        }
    }

    private record Cutting(LiveCutter cutter) implements TableSet.Sink {
        @Override
        public void add(Sensor sensor, Samples samples) {
            add(0, sensor, samples);
        }

        @Override
        public void add(int device, Sensor sensor, Samples samples) {
            cutter.add(device, sensor, samples);
        }

        @Override
        public void label(String track, List<LabelSpan> spans) {}

        @Override
        public void end(Sensor sensor) {}

        @Override
        public void blockEnded() {
            cutter.check();
        }

        @Override
        public void restart() {
            cutter.finish();
        }
    }
}
