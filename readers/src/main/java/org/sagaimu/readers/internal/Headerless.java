package org.sagaimu.readers.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.readers.internal.header.FileNames;
import org.sagaimu.readers.internal.table.Dates;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.Table;

/** Names the columns of a table without a header, where its first lines say enough, and otherwise says how to. */
final class Headerless {
    /** Matches the {@link #kinds} of a row with three numbers in a row. */
    private static final Pattern SAMPLE_ROW = Pattern.compile(".*[in]{3}.*");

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
        String names = "";
        if (line.stripTrailing().endsWith(";") && kinds.matches("iti?[in]{3}")) {
            // WISDM's rows.
            names = "user activity " + (kinds.length() == 6 ? "time" : "")
                    + (namedSensor ? " x y z" : " acc_x acc_y acc_z");
        } else if (above.contains("accelerometer x-axis") && kinds.matches("d[in]{3,}")) {
            // GENEActiv describes the columns, in their order, above the rows.
            names = "time acc_x acc_y acc_z" + " -".repeat(kinds.length() - 4);
        } else if (above.contains("created by actigraph") && kinds.matches("d?[in]{3}")) {
            names = (kinds.length() == 4 ? "time" : "") + " acc_x_g acc_y_g acc_z_g";
        } else if (namedSensor && first == 0 && kinds.matches("d?[in]{3}")) {
            names = (kinds.length() == 4 ? "time" : "") + " x y z";
        }
        return TableSettings.columnNames(names);
    }

    /** Why a table did not start, with names that fit its rows. */
    static BadInputException refusal(SourceFile file, Table table, List<String> stated) {
        if (table.preamble().stream().allMatch(line -> line.chars().noneMatch(Character::isLetterOrDigit))) {
            return new BadInputException(file.place(), "it is empty", "Remove it, or save it again");
        }
        int first = firstSampleRow(table);
        return new BadInputException(
                file.place() + ", line " + Math.max(1, first),
                stated.isEmpty()
                        ? "no header names the x, y and z of a sensor"
                        : "no row has numbers in the stated columns",
                "Name the columns in their order with --columns, such as "
                        + example(first < 0 ? "nnnn" : kinds(table.preamble().get(first))) + " (- skips one)");
    }

    /** A lone x, y and z stay unnamed, so that the file's name or the values decide which sensor they are. */
    private static String example(String kinds) {
        int x = kinds.indexOf("nnn") >= 0
                ? kinds.indexOf("nnn")
                : kinds.replace('i', 'n').indexOf("nnn");
        int numbers = kinds.substring(x).replaceFirst("[^in].*", "").length();
        boolean timeFirst = numbers % Sensor.AXES == 1 && !kinds.substring(0, x).matches(".*[id]");
        List<String> names = new ArrayList<>(Collections.nCopies(kinds.length(), "-"));
        x += timeFirst ? 1 : 0;
        int time = kinds.contains("d") ? kinds.indexOf('d') : x > 0 && kinds.charAt(x - 1) != 't' ? x - 1 : -1;
        if (time >= 0) {
            names.set(time, "time");
        }
        List<String> axes = numbers - (timeFirst ? 1 : 0) >= 2 * Sensor.AXES
                ? List.of("acc_x", "acc_y", "acc_z", "gyro_x", "gyro_y", "gyro_z")
                : List.of("x", "y", "z");
        for (String axis : axes) {
            names.set(x++, axis);
        }
        return String.join(",", names.size() > 16 ? List.of("time", "acc_x", "acc_y", "acc_z", "-", "...") : names);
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
