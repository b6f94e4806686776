package org.sagaimu.readers.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.data.internal.signal.Unit;
import org.sagaimu.readers.internal.table.Table;

/** Suggests names for the columns of a table, and only such as its first rows bear out. */
final class ColumnGuess {
    private static final int MAX_COLUMNS = 24;

    private final double[][] columns;
    private final List<String> names;

    private ColumnGuess(int width, List<String> lines) {
        List<List<String>> rows = lines.stream()
                .map(Table::splitAnyhow)
                .filter(cells -> cells.size() == width)
                .toList();
        columns = IntStream.range(0, width)
                .mapToObj(column -> rows.stream()
                        .mapToDouble(cells -> number(cells.get(column)))
                        .toArray())
                .toArray(double[][]::new);
        names = new ArrayList<>(Collections.nCopies(width, "-"));
    }

    private static double number(String cell) {
        try {
            return Double.parseDouble(cell.replace(',', '.'));
        } catch (NumberFormatException text) {
            return Double.NaN;
        }
    }

    /**
     * The names, or none if the values leave them open. A lone x, y and z stay unnamed, so that the file's name or the
     * values decide which sensor they are.
     *
     * @param kinds a letter for each column: i for whole numbers, n for other numbers, d for dates and t for text
     */
    static List<String> of(String kinds, List<String> lines) {
        if (kinds.length() > MAX_COLUMNS) {
            return List.of();
        }
        ColumnGuess guess = new ColumnGuess(kinds.length(), lines);
        int[] rising = IntStream.range(0, kinds.length()).filter(guess::rises).toArray();
        int time = kinds.contains("d")
                ? kinds.indexOf('d')
                : Arrays.stream(rising)
                        .filter(column -> !guess.countsRows(column))
                        .findFirst()
                        .orElse(rising.length > 0 ? rising[0] : -1);
        StringBuilder rest = new StringBuilder(kinds);
        Arrays.stream(rising).forEach(column -> rest.setCharAt(column, 'd'));
        for (int column = 0; column < kinds.length(); column++) {
            if (rest.charAt(column) == 'i'
                    && Arrays.stream(guess.columns[column]).anyMatch(value -> value % 1 != 0)) {
                rest.setCharAt(column, 'n');
            }
        }
        if (time >= 0) {
            guess.names.set(time, "time");
        }
        // Beside readings with decimals, whole numbers are codes and counts.
        List<MatchResult> runs = Pattern.compile(rest.indexOf("nnn") >= 0 ? "n{3,}" : "[in]{3,}")
                .matcher(rest)
                .results()
                .toList();
        return runs.size() == 1
                        && guess.nameSensors(runs.get(0).start(), runs.get(0).end())
                ? guess.names
                : List.of();
    }

    /** A clock hardly ever steps back. */
    private boolean rises(int column) {
        double[] values = columns[column];
        long forward = IntStream.range(1, values.length)
                .filter(row -> values[row] > values[row - 1])
                .count();
        long back = IntStream.range(1, values.length)
                .filter(row -> values[row] < values[row - 1])
                .count();
        return forward > values.length / 20 && 20 * back < forward;
    }

    private boolean countsRows(int column) {
        return Samples.usualStep(columns[column]) == 1;
    }

    /** Names the sensors in a run of numeric columns, and says whether their values show which they are. */
    private boolean nameSensors(int from, int to) {
        int spare = (to - from) % Sensor.AXES;
        int acc = IntStream.rangeClosed(from, to - Sensor.AXES)
                .filter(x -> (x - from) % Sensor.AXES == 0 || (x - from) % Sensor.AXES == spare)
                .filter(x -> Unit.ofGravity(samples(x).normPercentile(50)).isPresent() && isSteady(x))
                .boxed()
                .min(Comparator.comparingDouble(this::distanceFromGravity))
                .orElse(-1);
        if (to - from < 2 * Sensor.AXES) {
            name(Math.max(from, acc), "");
            return acc >= 0 || spare == 0;
        } else if (acc < 0) {
            return false;
        }
        name(acc, "acc_");
        int[] others = IntStream.iterate(
                        from + (acc - from) % Sensor.AXES, x -> x + Sensor.AXES <= to, x -> x + Sensor.AXES)
                .filter(x -> x != acc)
                .toArray();
        // Rotation averages out, unlike a magnetic field or an orientation. Constant values show nothing.
        int[] turning = Arrays.stream(others)
                .filter(x -> !isSteady(x) || (others.length == 1 && samples(x).spread() == 0))
                .toArray();
        if (turning.length == 1) {
            name(turning[0], "gyro_");
        }
        return true;
    }

    /** A compass may be scaled to a length of exactly 1, which an accelerometer's noise never keeps. */
    private double distanceFromGravity(int x) {
        Samples samples = samples(x);
        double size = samples.normPercentile(50);
        boolean exact = samples.normPercentile(95) - samples.normPercentile(5) < 0.002 * size;
        return Math.abs(size / Unit.ofGravity(size).orElseThrow().perSagaUnit() - 1) + (exact ? 0.4 : 0);
    }

    private boolean isSteady(int x) {
        Samples samples = samples(x);
        return samples.meanNorm() > samples.normPercentile(50) / 2;
    }

    private Samples samples(int x) {
        int[] rows = IntStream.range(0, columns[x].length).toArray();
        float[][] axes = new float[Sensor.AXES][rows.length];
        for (int axis = 0; axis < Sensor.AXES; axis++) {
            for (int row : rows) {
                axes[axis][row] = (float) columns[x + axis][row];
            }
        }
        return Samples.complete(new double[rows.length], axes, rows);
    }

    private void name(int x, String sensor) {
        IntStream.range(0, Sensor.AXES).forEach(axis -> names.set(x + axis, sensor + "xyz".charAt(axis)));
    }
}
