package org.sagaimu.readers.internal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.sagaimu.core.internal.Parallel;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.Table;

/** UCA-EHAR (Novac et al. 2022): {@code <SESSION>_T<user>[_<part>].csv}, from smart glasses at 26 Hz. */
final class UcaEharLayout implements Layout {
    private static final Pattern FILE = Pattern.compile("[A-Z]_T(\\d+)(?:_\\w+)?\\.csv(?:\\.gz)?$");
    private static final List<String> HEADER = List.of("T", "Ax", "Ay", "Az", "Gx", "Gy", "Gz", "P", "CLASS");
    private static final TableSettings SETTINGS = TableSettings.published(
            26.0,
            "time acc_x acc_y acc_z gyro_x gyro_y gyro_z - activity",
            label -> label.contains("_TO_") || label.equals("DRIVING")
                    ? LabelTrack.NO_CLASS
                    : label.toLowerCase(Locale.ROOT));

    @Override
    public String name() {
        return "uca-ehar";
    }

    @Override
    public boolean recognises(Source source) {
        return NamedFile.matching(source, FILE).stream()
                .limit(1)
                .anyMatch(named -> Table.hasLine(named.file(), HEADER::equals));
    }

    @Override
    public List<ReadContext.Accepted> read(Source source, ReadOptions options, ReadContext intake) {
        return Parallel.flatMap(
                NamedFile.matching(source, FILE),
                named -> new TableRecording(
                                new Entry(List.of(named.file()), SETTINGS, Map.of(LabelTrack.USER, named.part(1))))
                        .read(intake));
    }
}
