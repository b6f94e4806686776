package org.sagaimu.data.internal.read;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.table.Dates;
import org.sagaimu.data.internal.table.SourceFile;
import org.sagaimu.data.internal.table.Table;

/** Reads a table of {@code start,end,TRACK...}. */
final class Intervals {
    private Intervals() {}

    /** The spans by track. The file counts time as its recording does. */
    static Map<String, List<LabelSpan>> read(SourceFile file, double ticksPerSecond) {
        try (Table table = Table.open(file, "start")) {
            List<String> names = table.header();

            List<String> tracks = names.stream()
                    .filter(name -> !Set.of("", "start", "end").contains(name))
                    .toList();
            if (!names.contains("start") || !names.contains("end") || tracks.isEmpty()) {
                throw table.refusal(
                        "it lacks start, end or a label column", "Begin it with a header such as start,end,activity");
            }
            table.requireWidth(names.size());
            Map<String, List<LabelSpan>> spans = new TreeMap<>();
            tracks.forEach(track -> spans.put(track, new ArrayList<>()));
            Dates dates = new Dates();
            while (table.next()) {
                double startS = seconds(table, names.indexOf("start"), ticksPerSecond, dates);
                double endS = seconds(table, names.indexOf("end"), ticksPerSecond, dates);
                if (!(startS <= endS)) {
                    throw table.refusal(
                            "the interval lacks a time or ends before it starts", "Correct or remove the row");
                }
                spans.forEach((track, list) -> {
                    String label = table.text(names.indexOf(track));
                    if (!label.isEmpty()) {
                        list.add(new LabelSpan(startS, endS, label));
                    }
                });
            }
            return spans;
        }
    }

    private static double seconds(Table table, int column, double ticksPerSecond, Dates dates) {
        return table.isNumber(column) ? table.number(column) / ticksPerSecond + 0.0 : table.time(column, dates);
    }
}
