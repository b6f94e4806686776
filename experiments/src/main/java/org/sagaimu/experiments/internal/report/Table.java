package org.sagaimu.experiments.internal.report;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Rows of text under a header. */
public record Table(List<String> header, List<List<String>> rows) {
    /** Formats the same in every locale. */
    public static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }

    public static String score(double value) {
        return format("%.3f", value);
    }

    /** Aligned columns, for a terminal. */
    public String text() {
        List<List<String>> lines =
                Stream.concat(Stream.of(header), rows.stream()).toList();
        int[] widths = new int[header.size()];
        Arrays.setAll(
                widths,
                column -> lines.stream()
                        .mapToInt(line -> line.get(column).length())
                        .max()
                        .orElse(0));
        StringBuilder text = new StringBuilder();
        for (List<String> line : lines) {
            for (int column = 0; column < widths.length; column++) {
                String padding = " ".repeat(widths[column] - line.get(column).length());
                text.append(column == 0 ? line.get(0) + padding : "  " + padding + line.get(column));
            }
            text.append('\n');
        }
        return text.toString();
    }
}
