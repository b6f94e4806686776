package org.sagaimu.readers.internal.arrays;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.readers.internal.header.FileNames;
import org.sagaimu.readers.internal.header.TimeColumn;
import org.sagaimu.readers.internal.table.CsvStream;

/**
 * The vectors and matrices of one group that are equally long, as the columns of a table.
 *
 * @param path tells it from the file's other tables
 * @param rateHz as a scalar beside them states it
 */
record ArrayTable(String path, List<Variable> variables, List<String> header, OptionalDouble rateHz) {
    static final Pattern RATE =
            Pattern.compile("(?i)(fs|sr|hz|rate|freq(uency)?|sampl(e|ing)[ _]?(rate|freq(uency)?))([ _]?hz)?");

    /** A group's table also takes the vectors of its length from the groups around it, such as a shared time. */
    static List<ArrayTable> of(List<Variable> all) {
        Map<String, List<Variable>> groups =
                all.stream().collect(Collectors.groupingBy(Variable::group, LinkedHashMap::new, Collectors.toList()));
        List<ArrayTable> tables = new ArrayList<>();
        NavigableSet<String> paths = new TreeSet<>(groups.keySet());
        groups.forEach((group, own) -> {
            List<Variable> outer = around(group, groups);
            List<List<Variable>> byLength = own.stream()
                    .filter(variable -> variable.shape().length <= 2 && variable.rows() > Sensor.AXES)
                    .collect(Collectors.groupingBy(Variable::rows, LinkedHashMap::new, Collectors.toList()))
                    .values()
                    .stream()
                    .filter(same -> same.stream()
                                    .mapToInt(variable -> variable.numbers().length / variable.rows())
                                    .sum()
                            >= Sensor.AXES)
                    .toList();
            // Tables that are named after their sensors are joined as the files of one folder are.
            boolean several = byLength.size() > 1
                    || !paths.subSet(group + "/", group + "0").isEmpty();
            for (List<Variable> same : byLength) {
                Variable widest = Collections.max(same, Comparator.comparingInt(Variable::width));
                Set<String> names = same.stream().map(Variable::name).collect(Collectors.toSet());
                List<Variable> columns = Stream.concat(
                                same.stream(),
                                outer.stream()
                                        .filter(other -> other.size() == widest.rows()
                                                && other.width() == 1
                                                && names.add(other.name())))
                        .sorted(Comparator.comparing(variable ->
                                TimeColumn.find(List.of(variable.name())).isEmpty()))
                        .toList();
                tables.add(new ArrayTable(
                        group + (several ? "/" + widest.name() : ""),
                        columns,
                        columns.stream()
                                .flatMap(variable -> names(variable, own))
                                .toList(),
                        rate(Stream.concat(own.stream(), outer.stream()))));
            }
        });
        return tables;
    }

    /** The variables of the enclosing groups, innermost first. */
    private static List<Variable> around(String group, Map<String, List<Variable>> groups) {
        return Stream.iterate(group.lastIndexOf('/'), slash -> slash >= 0, slash -> group.lastIndexOf('/', slash - 1))
                .flatMap(slash -> groups.getOrDefault(group.substring(0, slash), List.of()).stream())
                .toList();
    }

    static OptionalDouble rate(Stream<Variable> variables) {
        return variables
                .filter(variable -> variable.numbers().length == 1
                        && RATE.matcher(variable.name()).matches())
                .mapToDouble(variable -> variable.numbers()[0])
                .findFirst();
    }

    /** A matrix's columns are named by a list of strings beside it, or else are x, y and z, or else are numbered. */
    private static Stream<String> names(Variable variable, List<Variable> group) {
        String unit = variable.unit().isEmpty() ? "" : " (" + variable.unit().replaceAll("[()]", "") + ")";
        int width = variable.width();
        if (variable.shape().length == 1 && !variable.name().matches("block\\d+_values")) {
            return Stream.of(variable.name().replaceFirst("(?i)^labels$", "label") + unit);
        }
        List<String> listed = listedNames(variable, width, group);
        return !listed.isEmpty()
                ? listed.stream()
                : IntStream.range(0, width)
                        .mapToObj(column -> variable.name() + "_"
                                + (width == Sensor.AXES
                                        ? "xyz".substring(column, column + 1)
                                        : String.valueOf(column + 1))
                                + unit);
    }

    /** The list of so many strings that is named as the columns of a variable, or of any; pandas has one for each block. */
    static List<String> listedNames(Variable variable, int width, List<Variable> group) {
        String block = variable.name().replaceFirst("_values$", "_items");
        boolean nameless = FileNames.sensorWords(variable.name()).isEmpty();
        return group.stream()
                .filter(list -> list.texts().length == width
                        && (list.name().equals(block)
                                || (nameless && list.name().matches("(?i).*(col|chan|name|header|field|feature).*"))))
                .findFirst()
                .map(list -> List.of(list.texts()))
                .orElse(List.of());
    }

    /** The rate, if there is one, then the header and the samples. */
    CsvStream.Rows rows() {
        Iterator<List<String>> above = Stream.concat(
                        rateHz.stream()
                                .mapToObj(rate -> List.of(
                                        "rate: " + BigDecimal.valueOf(rate).toPlainString())),
                        Stream.of(header))
                .iterator();
        return new CsvStream.Rows() {
            private int row;

            @Override
            public @Nullable List<String> next() {
                if (above.hasNext()) {
                    return above.next();
                } else if (row == variables.get(0).rows()) {
                    return null;
                }
                List<String> cells = new ArrayList<>(header.size());
                for (Variable variable : variables) {
                    for (int column = 0; column < variable.width(); column++) {
                        cells.add(variable.cell(row * variable.width() + column));
                    }
                }
                row++;
                return cells;
            }

            @Override
            public void close() {}
        };
    }
}
