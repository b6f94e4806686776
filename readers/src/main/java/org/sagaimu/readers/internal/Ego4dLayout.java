package org.sagaimu.readers.internal;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.sagaimu.core.internal.Parallel;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Companions;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.Table;

/**
 * Ego4D's IMU tables (Grauman et al. 2022), on the clock of their canonical video where they have it. A manifest may
 * pair them with clips. Its documentation warns of files without acceleration and of wild times, so a file that cannot
 * be used is left out.
 */
final class Ego4dLayout implements Layout {
    private static final String CANONICAL = "canonical_timestamp_ms";
    private static final double LONGEST_VIDEO_S = 86_400;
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

        return tables(source).limit(1).anyMatch(Ego4dLayout::isImuTable);
    }

    private static Stream<SourceFile> tables(Source source) {
        return PlainLayout.tables(source).stream().filter(file -> !file.isNamed("manifest.csv"));
    }

    private static boolean isImuTable(SourceFile file) {
        try {
            return Table.hasLine(file.muted(), HEADER::equals);
        } catch (BadInputException notText) {
            return false;
        }
    }

    /** Whether every file that a manifest lists is one of its tables. */
    static boolean isListedBy(Source source, SourceFile manifest, ReadOptions options) {
        return Manifest.read(source, manifest, TableSettings.of(options)).stream()
                .allMatch(entry ->
                        entry.files().size() == 1 && isImuTable(entry.files().get(0)));
    }

    @Override
    public List<ReadContext.Accepted> read(Source source, ReadOptions options, ReadContext intake) {
        TableSettings flags = TableSettings.of(options);
        List<Entry> entries = Manifest.find(source)
                .map(manifest -> Manifest.read(source, manifest, flags))
                .orElseGet(() -> tables(source)
                        .map(file -> new Entry(List.of(file), flags, Map.of()))
                        .toList());
        return Parallel.flatMap(entries, entry -> {
            try {
                return read(entry, intake);
            } catch (BadInputException fault) {
                if (entries.size() == 1) {
                    throw fault;
                }
                SourceFile file = entry.files().get(0);
                file.warn("left out"
                        + String.valueOf(fault.getMessage())
                                .replace(file.place(), "")
                                .replaceFirst("\\. [A-Z].*", ""));
                return List.of();
            }
        });
    }

    private static List<ReadContext.Accepted> read(Entry entry, ReadContext intake) {
        SourceFile file = entry.files().get(0);
        if (!hasValues(file, "accl_x") && !intake.windowing.sensors().equals(List.of(Sensor.GYRO))) {
            throw new BadInputException(file.place(), "it has no acceleration", "Use another video's table");
        }
        boolean canonical = hasValues(file, CANONICAL);
        Companions paired = entry.companions();
        if (!canonical && !paired.video().isEmpty()) {
            file.warn("it has no canonical times, so its clip is taken to start with its first sample");
        }
        TableSettings settings = TableSettings.published(
                null, (canonical ? "- - time_ms" : "- time_ms -") + SENSORS, UnaryOperator.identity());
        // The canonical video starts at zero, however late the IMU does.
        Companions clips = new Companions(paired.video(), paired.embedding(), canonical ? 0 : Double.NaN);
        List<ReadContext.Accepted> recordings = new TableRecording(
                        new Entry(entry.files(), settings, entry.axes(), entry.labels(), entry.intervals(), clips))
                .read(intake);
        if (canonical
                && recordings.get(0).recording().segments().stream()
                        .anyMatch(segment -> Math.max(-segment.startS(), segment.endS()) > LONGEST_VIDEO_S)) {
            throw new BadInputException(
                    file.place(),
                    "its canonical times are over a day from the video's start",
                    "Use another video's table");
        }
        return recordings;
    }

    private static boolean hasValues(SourceFile file, String name) {
        try (Table table = Table.open(file, CANONICAL)) {
            int column = table.columns(table.header(), name)[0];
            table.padShortRows();
            while (table.next()) {
                if (!table.isMissing(column)) {
                    return true;
                }
            }
            return false;
        }
    }
}
