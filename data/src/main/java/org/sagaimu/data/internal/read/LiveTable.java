package org.sagaimu.data.internal.read;

import java.io.InputStream;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.signal.Cutter;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.data.internal.table.SourceFile;
import org.sagaimu.data.internal.table.Warnings;

/** Cuts windows from a table while it is still being written. They are the windows that the whole file would give. */
public final class LiveTable {
    private static final int FIRST_ROWS = 100;
    private static final int MOST_ROWS_IN_DOUBT = 6400;
    private static final String PLACE = "standard input";

    private LiveTable() {}

    /** Returns at the end of the input. */
    public static void read(
            InputStream in,
            ReadOptions options,
            Windowing windowing,
            Consumer<Cutter.Cut> windows,
            Consumer<String> warn) {
        Warnings warnings = new Warnings();
        try (TableSet table = new TableSet(TableSettings.of(options))) {
            table.open(new SourceFile("", PLACE, () -> in, warnings)).ifPresent(refusal -> {
                throw refusal;
            });
            Intake.resolve(windowing, PLACE, understand(table, windowing));
            List<String> said = warnings.lines(PLACE);
            said.forEach(warn);
            Cutter cutter = new Cutter(windowing, windows);
            table.pour(new Cutting(cutter), true);
            cutter.finish();
            windowing.sensors().forEach(sensor -> Recorder.report(warnings, PLACE, sensor, cutter.track(sensor)));
            warnings.lines(PLACE).stream().filter(line -> !said.contains(line)).forEach(warn);
        }
    }

    /** The first rows may leave a unit in doubt that more of them settle. */
    private static Set<Sensor> understand(TableSet table, Windowing windowing) {
        for (int rows = FIRST_ROWS; ; rows *= 2) {
            boolean more = table.opened().get(0).fill(rows);
            try {
                return table.understand(windowing.sensors(), new Units(), new Warnings());
            } catch (BadInputException doubt) {
                if (!more || rows >= MOST_ROWS_IN_DOUBT) {
                    throw doubt;
                }
            }
        }
    }

    private record Cutting(Cutter cutter) implements TableSet.Sink {
        @Override
        public void add(Sensor sensor, Samples samples) {
            cutter.add(sensor, samples);
        }

        @Override
        public void label(String track, List<LabelSpan> spans) {}

        @Override
        public void end(Sensor sensor) {
            cutter.end(sensor);
        }

        @Override
        public void restart() {
            cutter.finish();
        }
    }
}
