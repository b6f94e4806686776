package org.sagaimu.readers.internal.arrays;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.readers.internal.header.FileNames;

/**
 * An array of windows with what the file says of them.
 *
 * @param columns the channels' names; empty if the file has none
 * @param tracks each window's class, by label track
 */
public record WindowSet(
        Variable values, List<String> columns, Map<String, List<String>> tracks, OptionalDouble rateHz) {
    private static final Pattern PART = Pattern.compile("(?i)train(ing)?|test(ing)?|val(id(ation)?)?");
    private static final Map<String, Pattern> TRACKS = Map.of(
            "activity",
            Pattern.compile("(?i)y|labels?|targets?|activit(y|ies)"),
            "class",
            Pattern.compile("(?i)class"),
            LabelTrack.USER,
            Pattern.compile("(?i)(pid|user|subject|participant|group)s?(ids?)?"));

    /** Arrays of one shape that are named after sensors are joined. X_train goes with y_train. */
    static List<WindowSet> of(List<Variable> all) {
        Map<String, List<Variable>> parts = all.stream()
                .collect(Collectors.groupingBy(
                        variable -> variable.group() + "/"
                                + PART.matcher(variable.name())
                                        .results()
                                        .map(MatchResult::group)
                                        .findFirst()
                                        .orElse(""),
                        LinkedHashMap::new,
                        Collectors.toList()));
        List<WindowSet> sets = new ArrayList<>();
        for (List<Variable> part : parts.values()) {
            List<Variable> arrays = part.stream()
                    .filter(variable ->
                            variable.shape().length == 3 && Math.max(variable.shape()[1], variable.shape()[2]) > 4)
                    .map(variable -> windowsFirst(variable, part))
                    .toList();
            if (!arrays.isEmpty()) {
                List<Variable> sensors = arrays.stream()
                        .filter(array -> !FileNames.sensorWords(array.name()).isEmpty()
                                && Arrays.equals(array.shape(), arrays.get(0).shape())
                                && channels(array) == Sensor.AXES)
                        .toList();
                Variable values = sensors.isEmpty()
                        ? Collections.max(arrays, Comparator.comparingInt(Variable::size))
                        : joined(sensors);
                List<String> columns = sensors.isEmpty()
                        ? ArrayTable.listedNames(values, channels(values), all)
                        : sensors.stream()
                                .flatMap(sensor -> Stream.of("_x", "_y", "_z").map(sensor.name()::concat))
                                .toList();
                sets.add(new WindowSet(
                        values,
                        columns,
                        tracks(part, values.rows()),
                        ArrayTable.rate(Stream.concat(part.stream(), all.stream()))));
            }
        }
        return sets;
    }

    /** Whether a variable is part of these windows, or says something of them. */
    boolean uses(Variable variable) {
        return variable.size() == 1
                || variable.name().equals(values.name())
                || columns.contains(variable.name() + "_x")
                || (!columns.isEmpty() && List.of(variable.texts()).equals(columns))
                || !tracks(List.of(variable), values.rows()).isEmpty();
    }

    private static int channels(Variable array) {
        return Math.min(array.shape()[1], array.shape()[2]);
    }

    /** MATLAB's users save time by channel by window. The labels show that, or else a smooth first dimension. */
    private static Variable windowsFirst(Variable array, List<Variable> part) {
        int[] shape = array.shape();
        boolean timeFirst = shape[1] < shape[2] || shape[1] <= 9;
        timeFirst &= tracks(part, shape[0]).isEmpty()
                && (!tracks(part, shape[2]).isEmpty() || 2 * roughness(array, array.width()) < roughness(array, 1));
        return timeFirst ? array.transposed() : array;
    }

    private static double roughness(Variable array, int stride) {
        double[] values = array.numbers();
        return IntStream.range(stride, values.length)
                .mapToDouble(i -> Math.abs(values[i] - values[i - stride]))
                .filter(Double::isFinite)
                .average()
                .orElse(0);
    }

    private static Variable joined(List<Variable> sensors) {
        Variable first = sensors.get(0);
        int[] shape = first.shape().clone();
        int along = shape[2] == Sensor.AXES ? 2 : 1;
        int run = along == 2 ? Sensor.AXES : first.width();
        shape[along] *= sensors.size();
        double[] values = new double[first.size() * sensors.size()];
        for (int piece = 0; piece < values.length / run; piece++) {
            System.arraycopy(
                    sensors.get(piece % sensors.size()).numbers(),
                    piece / sensors.size() * run,
                    values,
                    piece * run,
                    run);
        }
        return Variable.of(first.group(), first.name(), shape, values);
    }

    private static Map<String, List<String>> tracks(List<Variable> part, int windows) {
        Map<String, List<String>> tracks = new TreeMap<>();
        TRACKS.forEach((track, names) -> part.stream()
                .filter(variable -> variable.shape().length == 1
                        && variable.size() == windows
                        && names.matcher(PART.matcher(variable.name())
                                        .replaceAll("")
                                        .replaceAll("[\\W_]", ""))
                                .matches())
                .findFirst()
                .ifPresent(labels -> tracks.put(
                        track,
                        IntStream.range(0, windows).mapToObj(labels::cell).toList())));
        return tracks;
    }
}
