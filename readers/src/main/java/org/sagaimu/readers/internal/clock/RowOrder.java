package org.sagaimu.readers.internal.clock;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.sagaimu.readers.internal.table.SourceFile;

/** Puts rows in time order, and tells a clock that starts again from rows that were only written late. */
public final class RowOrder {
    /** A smaller step back is never a new start. */
    public static final double RESTART_S = 2;

    private static final int RUN = 32;

    private RowOrder() {}

    /** The rows that have a time, sorted, with a new array wherever the clock starts again. */
    public static List<int[]> of(double[] timesS, SourceFile file) {
        int[] rows = IntStream.range(0, timesS.length)
                .filter(row -> !Double.isNaN(timesS[row]))
                .toArray();
        double[] times = Arrays.stream(rows).mapToDouble(row -> timesS[row]).toArray();

        List<int[]> parts = new ArrayList<>();
        int first = 0;
        int misplaced = 0;
        for (int at = 1; at <= rows.length; at++) {
            if (at == rows.length || restarts(times, first, at)) {
                parts.add(
                        misplaced == 0
                                ? Arrays.copyOfRange(rows, first, at)
                                : sorted(Arrays.stream(rows, first, at), timesS));
                file.warnings().count(file.place(), "steps back in time, with the rows sorted", misplaced);
                first = at;
                misplaced = 0;
            } else if (times[at] < times[at - 1]) {
                misplaced++;
            }
        }
        return parts;
    }

    /**
     * Sets to NaN each time that is far from all others while the rows around it are close, and returns how many.
     *
     * @param previousS the time of the row before the first; NaN if there is none
     */
    static int dropOutliers(double[] timesS, double previousS) {
        double[] sorted = null;
        int dropped = 0;
        double before = previousS;
        for (int row = 0; row + 1 < timesS.length; row++) {
            double time = timesS[row];
            if (Math.abs(time - before) > RESTART_S && Math.abs(timesS[row + 1] - before) <= RESTART_S) {
                sorted = sorted != null
                        ? sorted
                        : Arrays.stream(timesS).sorted().distinct().toArray();
                int at = Arrays.binarySearch(sorted, time);
                if (!(at > 0 && time - sorted[at - 1] <= RESTART_S)
                        && !(at + 1 < sorted.length && sorted[at + 1] - time <= RESTART_S)) {
                    timesS[row] = Double.NaN;
                    dropped++;
                }
            }
            before = Double.isNaN(timesS[row]) ? before : timesS[row];
        }
        return dropped;
    }

    public static int[] sorted(double[] timesS) {
        return sorted(IntStream.range(0, timesS.length), timesS);
    }

    private static int[] sorted(IntStream rows, double[] timesS) {
        return rows.boxed()
                .sorted(Comparator.comparingDouble(row -> timesS[row]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** Late rows fill a hole in the earlier ones. After a new start, a steady run covers the same times again. */
    private static boolean restarts(double[] times, int first, int at) {
        if (times[at] > times[at - 1] - RESTART_S
                || at + RUN > times.length
                || IntStream.range(at + 1, at + RUN).anyMatch(row -> times[row] < times[row - 1])) {
            return false;
        }
        double middle = times[at + RUN / 2];
        double reach = (times[at + RUN - 1] - times[at]) / RUN;
        return Arrays.stream(times, first, at).anyMatch(time -> Math.abs(time - middle) <= reach);
    }
}
