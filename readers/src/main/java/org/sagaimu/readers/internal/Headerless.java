package org.sagaimu.readers.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.readers.internal.header.FileNames;
import org.sagaimu.readers.internal.header.Triple;
import org.sagaimu.readers.internal.table.Dates;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.Table;

/** Names the columns of a table without a header, where its first lines say enough, and otherwise says how to. */
final class Headerless {
    /** Matches the {@link #kinds} of a row with three numbers in a row. */
    private static final Pattern SAMPLE_ROW = Pattern.compile(".*[in]{3}.*");

    private static final Pattern NOTE = Pattern.compile("^[^,;\\t:]*:\\s*");
    private static final Pattern BURST = Pattern.compile("\\[?\\s*(?:[-+]?[\\d.]++(?:[eE][-+]?\\d+)?[ ,;]++){12}");

    private Headerless() {}

    /** The names, from a table that found no header; empty if they are unclear. */
    static List<String> columns(SourceFile file, Table table) {
        int first = firstSampleRow(table);
        if (first < 0) {
            return List.of();
        }
        String line = table.preamble().get(first);
        String kinds = kinds(line);
        String above = String.join("\n", table.preamble().subList(0, first)).toLowerCase(Locale.ROOT);
        boolean namedSensor = FileNames.sensor(file.name().substring(file.name().lastIndexOf('/') + 1))
                .isPresent();
        List<String> inComment = namesAbove(table.preamble().subList(0, first), kinds, file);
        if (!inComment.isEmpty()) {
            return inComment;
        }
        String names = "";
        if (line.stripTrailing().endsWith(";") && kinds.matches("iti?[in]{3}")) {
            // WISDM's rows.
            names = "user activity " + (kinds.length() == 6 ? "time" : "")
                    + (namedSensor ? " x y z" : " acc_x acc_y acc_z");
        } else if (above.contains("accelerometer x-axis") && kinds.matches("d[in]{3,}")) {
            // GENEActiv describes the columns, in their order, above the rows.
            names = "time acc_x acc_y acc_z" + " -".repeat(kinds.length() - 4);
        } else if (isActiLife(table.preamble()) && kinds.matches("d?[in]{3}")) {
            names = (kinds.length() == 4 ? "time" : "") + " acc_x_g acc_y_g acc_z_g";
        } else if (namedSensor && first == 0 && kinds.matches("d?[in]{3}")) {
            names = (kinds.length() == 4 ? "time" : "") + " x y z";
        }
        return TableSettings.columnNames(names);
    }

    /** The names that a note above the rows lists, as in {@code # Format: "%int(Time),%float(GyroX),..."}. */
    private static List<String> namesAbove(List<String> lines, String kinds, SourceFile file) {
        for (String line : lines) {
            List<String> names = new ArrayList<>(
                    Table.splitAnyhow(NOTE.matcher(line).replaceFirst("").replace("\"", "")));
            names.replaceAll(name -> name.replaceAll("%\\w+\\(([^()]*)\\)", "$1"));
            if (names.size() == kinds.length()
                    && !Triple.find(names, file.name()).isEmpty()) {
                if (kinds.contains("d")) {
                    names.set(kinds.indexOf('d'), "time");
                }
                return names;
            }
        }
        return List.of();
    }

    static boolean isActiLife(List<String> preamble) {
        return preamble.stream().anyMatch(line -> line.toLowerCase(Locale.ROOT).contains("created by actigraph"));
    }

    /** Why a table did not start, with names that fit its rows. */
    static BadInputException refusal(SourceFile file, Table table, List<String> stated) {
        if (table.preamble().stream().allMatch(line -> line.chars().noneMatch(Character::isLetterOrDigit))) {
            return new BadInputException(file.place(), "it is empty", "Remove it, or save it again");
        }
        if (table.preamble().stream()
                .limit(20)
                .flatMap(line -> Table.splitAnyhow(line).stream())
                .anyMatch(cell -> BURST.matcher(cell).lookingAt())) {
            return new BadInputException(
                    file.place(),
                    "each row holds a whole burst of samples in one cell, which is not read",
                    "Write a row for each sample, with its time, x, y and z");
        }
        int first = firstSampleRow(table);
        List<String> names = first < 0
                ? List.of()
                : ColumnGuess.of(
                        kinds(table.preamble().get(first)),
                        table.preamble().subList(first, table.preamble().size()));
        return new BadInputException(
                file.place() + ", line " + Math.max(1, first),
                stated.isEmpty()
                        ? "no header names the x, y and z of a sensor" + heading(table, first)
                        : "no row has numbers in the stated columns",
                first < 0
                        ? "Give a table with a row for each sample, and a column for each of x, y and z, named in its header or with --columns"
                        : names.isEmpty()
                                ? "Name the columns in their order with --columns, from time, acc_x, acc_y, acc_z, gyro_x and so on (- skips one)"
                                : "Name the columns in their order with --columns, such as " + String.join(",", names)
                                        + " (- skips one)");
    }

    /** The names above the first row, if there are any, since those of a binary file cannot be seen. */
    private static String heading(Table table, int first) {
        List<String> names =
                first < 1 ? List.of() : Table.splitAnyhow(table.preamble().get(first - 1));
        String text = String.join(", ", names).replaceAll("\\p{Cntrl}", " ");
        return names.size() < Sensor.AXES || text.length() > 200 ? "" : " among " + text;
    }

    private static int firstSampleRow(Table table) {
        return IntStream.range(0, table.preamble().size())
                .filter(line ->
                        SAMPLE_ROW.matcher(kinds(table.preamble().get(line))).matches())
                .findFirst()
                .orElse(-1);
    }

    /** A letter for each cell: i for a whole number, n for any other, d for a date and t for text. */
    private static String kinds(String line) {
        Dates dates = new Dates();
        return Table.splitAnyhow(line).stream()
                .map(cell -> TableHeader.NUMBER.matcher(cell).matches()
                        ? (cell.matches("[-+]?\\d+") ? "i" : "n")
                        : Double.isNaN(dates.seconds(cell)) ? "t" : "d")
                .collect(Collectors.joining());
    }
}
