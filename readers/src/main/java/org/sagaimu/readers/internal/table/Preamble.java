package org.sagaimu.readers.internal.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What stands above a table, and the separator of the line at which the table starts.
 *
 * @param found whether any line looked like the start; if not, {@code lines} are all that were looked at
 * @param terminated whether a semicolon ends each row of commas, as in WISDM
 */
record Preamble(List<String> lines, char separator, boolean found, boolean terminated) {
    static final int LONGEST_LINE = 1 << 16;
    private static final int MAX_LINES = 1000;

    /** Tabs and semicolons come before commas, which may be decimal marks. */
    private static final char[] SEPARATORS = {'\t', ';', ',', '|', ' '};

    /** Leaves {@code text} at the first line whose cells pass the test. */
    static Preamble skip(SourceFile file, BufferedReader text, Predicate<List<String>> starts) throws IOException {
        List<String> lines = new ArrayList<>();
        while (lines.size() <= MAX_LINES) {
            text.mark(LONGEST_LINE + 3);
            String line = line(file, text, lines.size() + 1);
            if (line == null) {
                break;
            }
            for (char separator : SEPARATORS) {
                if (starts.test(split(line, separator))) {
                    text.reset();
                    return new Preamble(
                            lines,
                            separator,
                            true,
                            separator == ',' && line.stripTrailing().endsWith(";"));
                }
            }
            lines.add(line);
        }
        return new Preamble(lines, ',', false, false);
    }

    private static @Nullable String line(SourceFile file, BufferedReader text, int number) throws IOException {
        StringBuilder line = new StringBuilder();
        int c = text.read();
        for (; c >= 0 && c != '\n'; c = text.read()) {
            // Further down, zero bytes pad the fields of some devices' headers.
            if (c == 0 && number <= 2) {
                throw new CharacterCodingException();
            } else if (line.length() == LONGEST_LINE) {
                throw Table.tooLong(file.place() + ", line " + number);
            }
            line.append((char) c);
        }
        return c < 0 && line.isEmpty() ? null : line.toString();
    }

    static List<String> splitAnyhow(String line) {
        for (char separator : SEPARATORS) {
            List<String> cells = split(line, separator);
            if (cells.size() > 2) {
                return cells;
            }
        }
        return List.of(line);
    }

    /** Without quotation marks, and without the empty cells at the end. */
    static List<String> split(String text, char separator) {
        String line = separator == ',' && text.stripTrailing().endsWith(";")
                ? text.substring(0, text.lastIndexOf(';'))
                : text;
        List<String> cells = new ArrayList<>();
        boolean quoted = false;
        for (int at = 0, start = 0; at <= line.length(); at++) {
            if (at == line.length() || (line.charAt(at) == separator && !quoted)) {
                cells.add(line.substring(start, at).replace("\"", "").strip());
                start = at + 1;
            } else {
                quoted ^= line.charAt(at) == '"';
            }
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return cells.stream()
                .filter(cell -> separator != ' ' || !cell.isEmpty())
                .toList();
    }
}
