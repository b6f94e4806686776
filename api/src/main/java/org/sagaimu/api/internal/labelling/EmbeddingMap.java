package org.sagaimu.api.internal.labelling;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.linalg.Matrices;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.Split;
import org.sagaimu.downstream.internal.classical.Projection;
import org.sagaimu.downstream.internal.labelling.Guesses;
import org.sagaimu.downstream.internal.labelling.SteadyIntervals;
import org.sagaimu.downstream.internal.labelling.TimeRange;

/** A sample of the steady intervals, laid out as a map of the embedding and as a strip for each recording. */
public final class EmbeddingMap {
    private static final int MAX_POINTS = 800;
    private static final int MAX_CELLS = 12_000;
    private static final int MAX_CELLS_PER_STRIP = 600;

    /** An interval, and where it lies on the map. */
    public record Point(double x, double y, TimeRange time) {}

    private final SteadyIntervals intervals;
    private final int[] numbers;
    private final List<Point> points;

    /** For each recording, the interval in the middle of each cell, or -1. */
    private final List<int[]> cells;

    EmbeddingMap(Labelling labelling) {
        intervals = labelling.intervals();
        numbers = Split.evenSample(IntStream.range(0, intervals.all().size()).toArray(), MAX_POINTS);
        double[][] positions = Projection.neighbourhoods(Matrices.select(intervals.vectors(), numbers));
        points = IntStream.range(0, numbers.length)
                .mapToObj(i -> new Point(positions[i][0], positions[i][1], intervals.core(numbers[i], numbers[i])))
                .toList();
        int recordings = labelling.data().recordings().size();
        int count = Math.max(1, Math.min(MAX_CELLS_PER_STRIP, MAX_CELLS / recordings));
        cells = IntStream.range(0, recordings)
                .mapToObj(labelling::extent)
                .map(whole -> IntStream.range(0, count)
                        .mapToDouble(cell -> whole.startS() + (cell + 0.5) / count * whole.durationS())
                        .mapToInt(timeS -> intervals
                                .within(new TimeRange(whole.recording(), timeS, timeS + 1e-3))
                                .findFirst()
                                .orElse(-1))
                        .toArray())
                .toList();
    }

    List<Point> points() {
        return points;
    }

    /** Colours the points and the strips. */
    Overview colour(Guesses guesses) {
        int[] shown = IntStream.concat(Arrays.stream(numbers), cells.stream().flatMapToInt(Arrays::stream))
                .filter(interval -> interval >= 0)
                .sorted()
                .distinct()
                .toArray();
        List<String> labels = guesses.of(shown);
        List<String> names = labels.stream().distinct().toList();
        UnaryOperator<int[]> classes = own -> Arrays.stream(own)
                .map(interval -> interval < 0 ? -1 : names.indexOf(labels.get(Arrays.binarySearch(shown, interval))))
                .toArray();
        return new Overview(
                names, classes.apply(numbers), cells.stream().map(classes).toList());
    }

    /** The number of the point that is most like the motion in the middle of some time, or -1 in a gap. */
    int nearestPoint(TimeRange time) {
        return intervals
                .within(new TimeRange(time.recording(), time.middleS(), time.middleS() + 1e-3))
                .map(interval -> Vectors.argmax(Vectors.floats(Arrays.stream(numbers)
                        .mapToDouble(point -> Vectors.dot(
                                intervals.vectors()[point], intervals.vectors()[interval]))
                        .toArray())))
                .findFirst()
                .orElse(-1);
    }
}
