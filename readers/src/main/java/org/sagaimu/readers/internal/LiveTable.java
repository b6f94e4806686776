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
    private static final String PLACE = "standard input";

    private LiveTable() {}

    /** Returns at the end of the input. */
    public static void read(
            InputStream in, ReadOptions options, Windowing windowing, Cutter.Sink windows, Consumer<String> warn) {
        Warnings warnings = new Warnings();
        try (TableSet table = new TableSet(TableSettings.of(options))) {
            table.open(new SourceFile("", PLACE, () -> in, warnings), Selection.ALL, false)
                    .ifPresent(refusal -> {
                        throw refusal;
                    });
            ReadContext.resolve(windowing, PLACE, understand(table, windowing));
            List<String> said = warnings.lines(PLACE);
            said.forEach(warn);
            LiveCutter cutter =
                    new LiveCutter(windowing, RowOrder.RESTART_S, windows, text -> warn.accept(PLACE + ": " + text));
            table.read(new Cutting(cutter), true);
            cutter.finish();
            windowing.sensors().forEach(sensor -> Recorder.report(warnings, PLACE, sensor, cutter.track(sensor)));
            warnings.lines(PLACE).stream().filter(line -> !said.contains(line)).forEach(warn);
        }
    }

    /** The first rows may leave the clock or a unit unclear, which more of them settle. */
    private static Set<Sensor> understand(TableSet table, Windowing windowing) {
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
                return table.understand(windowing.sensors(), Units.alone(), new Warnings());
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
            cutter.add(sensor, samples);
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
