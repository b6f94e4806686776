package org.sagaimu.data.internal.read;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.sagaimu.data.internal.Parallel;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.header.Unit;
import org.sagaimu.data.internal.table.Source;
import org.sagaimu.data.internal.table.SourceFile;
import org.sagaimu.data.internal.table.Table;

/** Ego4D's IMU tables (Grauman et al. 2022), on the clock of their canonical video where they have it. No labels. */
final class Ego4dLayout implements Layout {
    private static final String CANONICAL = "canonical_timestamp_ms";
    private static final String SENSORS = " gyro_x gyro_y gyro_z acc_x acc_y acc_z";
    private static final List<String> HEADER = List.of(
            "component_idx",
            "component_timestamp_ms",
            CANONICAL,
            "gyro_x",
            "gyro_y",
            "gyro_z",
            "accl_x",
            "accl_y",
            "accl_z");

    @Override
    public String name() {
        return "ego4d";
    }

    @Override
    public boolean recognises(Source source) {
        return PlainLayout.tables(source).stream().limit(1).anyMatch(file -> Table.hasLine(file, HEADER::equals));
    }

    @Override
    public List<Intake.Accepted> read(Source source, ReadOptions options, Intake intake) {
        return Parallel.map(PlainLayout.tables(source), file -> {
            String columns = (hasCanonicalTimes(file) ? "- - time_ms" : "- time_ms -") + SENSORS;
            TableSettings settings = new TableSettings(
                    null,
                    Unit.METRES_PER_S2,
                    Unit.RADIANS_PER_S,
                    TableSettings.columnNames(columns),
                    UnaryOperator.identity());
            return new TableRecording(List.of(file), settings, Map.of())
                    .read(intake, new Units())
                    .orRefuse();
        });
    }

    private static boolean hasCanonicalTimes(SourceFile file) {
        try (Table table = Table.open(file, CANONICAL)) {
            int column = table.columns(table.header(), CANONICAL)[0];
            while (table.next()) {
                if (!table.isMissing(column)) {
                    return true;
                }
            }
            return false;
        }
    }
}
