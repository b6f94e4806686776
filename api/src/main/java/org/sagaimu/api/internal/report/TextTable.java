package org.sagaimu.api.internal.report;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.StringEscapeUtils;

/** Rows of text under a header. */
public record TextTable(List<String> header, List<List<String>> rows) {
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

    /** A GitHub table. Punctuation that could be markup is escaped. */
    public String markdown() {
        Function<List<String>, String> line =
                cells -> cells.stream().map(TextTable::markdownText).collect(Collectors.joining(" | ", "| ", " |\n"));
        return line.apply(header) + "|---".repeat(header.size()) + "|\n"
                + rows.stream().map(line).collect(Collectors.joining());
    }

    public static String markdownText(String text) {
        return text.replaceAll("[\\\\`*_\\[\\]<>|&~#$]", "\\\\$0").replaceAll("\\s+", " ");
    }

    /** A booktabs table. */
    public String latex(String caption) {
        Function<List<String>, String> line =
                cells -> cells.stream().map(TextTable::latexText).collect(Collectors.joining(" & ", "", " \\\\\n"));
        return "\\begin{table}\n\\centering\n\\caption{" + latexText(caption) + "}\n\\begin{tabular}{l"
                + "r".repeat(header.size() - 1) + "}\n\\toprule\n" + line.apply(header) + "\\midrule\n"
                + rows.stream().map(line).collect(Collectors.joining())
                + "\\bottomrule\n\\end{tabular}\n\\end{table}\n";
    }

    /** Prints as it is under LaTeX's default font encoding, in which {@code <}, {@code >} and {@code |} are other glyphs. */
    private static String latexText(String text) {
        return text.replaceAll("[\\s\\p{Cntrl}]+", " ")
                .codePoints()
                .mapToObj(character -> switch (character) {
                    case '&', '%', '$', '#', '_', '{', '}' -> "\\" + Character.toString(character);
                    case '\\' -> "\\textbackslash{}";
                    case '~' -> "\\textasciitilde{}";
                    case '^' -> "\\textasciicircum{}";
                    case '<' -> "\\textless{}";
                    case '>' -> "\\textgreater{}";
                    case '|' -> "\\textbar{}";
                    case '"' -> "\\texttt{\"}";
                    case '`' -> "\\textasciigrave{}";
                    // After the end of a row, these two would be read as its options.
                    case '[', '*' -> "{" + Character.toString(character) + "}";
                    case '±' -> "$\\pm$";
                    default -> Character.toString(character);
                })
                .collect(Collectors.joining())
                .replaceAll("-(?=-)", "-{}");
    }

    public String csv() {
        return Stream.concat(Stream.of(header), rows.stream())
                .map(TextTable::csvLine)
                .collect(Collectors.joining());
    }

    /** Text that a spreadsheet would run as a formula gets an apostrophe in front. */
    public static String csvLine(List<String> cells) {
        return cells.stream()
                .map(cell ->
                        StringEscapeUtils.escapeCsv(cell.matches("(?s)(?!-[\\d.]+$)\\s*[-=+@].*") ? "'" + cell : cell))
                .collect(Collectors.joining(",", "", "\n"));
    }
}
