package org.sagaimu.api.internal.labelling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Split;
import org.sagaimu.downstream.internal.classical.Projection;
import org.sagaimu.downstream.internal.labelling.ActiveLearner;
import org.sagaimu.downstream.internal.ridge.FeatureSpace;

/** A sample of the windows, laid out as a map of the embedding and as a timeline for each recording. */
final class EmbeddingMap {
    private static final int MAX_POINTS = 800;
    private static final int MAX_CELLS = 12_000;
    private static final int MAX_RECORDINGS = 1000;

    private final Dataset data;
    private final int[] points;
    private final float[][] pointVectors;
    private final double[][] positions;
    private final List<int[]> cells;
    private final float[][] cellVectors;

    EmbeddingMap(Labelling labelling) {
        data = labelling.data();
        FeatureSpace space = labelling.space();
        points = Split.evenSample(space.corpus().windows(), MAX_POINTS);
        pointVectors = space.vectors(points, labelling.engine());
        positions = Projection.neighbourhoods(pointVectors);
        List<int[]> recordings = Split.evenSample(
                IntStream.range(0, data.size())
                        .boxed()
                        .collect(Collectors.groupingBy(data::recording, TreeMap::new, Collectors.toList()))
                        .values()
                        .stream()
                        .map(own -> own.stream().mapToInt(Integer::intValue).toArray())
                        .toList(),
                MAX_RECORDINGS);
        cells = recordings.stream()
                .map(own -> Split.evenSample(own, Math.min(600, MAX_CELLS / recordings.size())))
                .toList();
        cellVectors = space.vectors(cells.stream().flatMapToInt(Arrays::stream).toArray(), labelling.engine());
    }

    /** Colours them by a learner's predictions, and marks the windows that have an answer and the one that is asked. */
    Overview colour(ActiveLearner learner, List<String> labels, int asked) {
        int[] predicted = learner.predict(cellVectors);
        Map<Integer, List<Integer>> answered = IntStream.range(0, labels.size())
                .filter(window -> !labels.get(window).isEmpty())
                .boxed()
                .collect(Collectors.groupingBy(data::recording));
        List<Overview.Strip> strips = new ArrayList<>();
        int first = 0;
        for (int[] own : cells) {
            DoubleUnaryOperator share =
                    window -> Math.min(1, (window - own[0] + 0.5) / (own[own.length - 1] - own[0] + 1));
            int recording = data.recording(own[0]);
            strips.add(new Overview.Strip(
                    data.shortName(data.recordingName(own[0])),
                    Arrays.copyOfRange(predicted, first, first + own.length),
                    answered.getOrDefault(recording, List.of()).stream()
                            .mapToDouble(share::applyAsDouble)
                            .toArray(),
                    asked >= 0 && data.recording(asked) == recording ? share.applyAsDouble(asked) : -1));
            first += own.length;
        }
        return new Overview(positions, learner.predict(pointVectors), strips);
    }

    /** The number of the point that is most like a vector. */
    int nearestPoint(float[] vector) {
        return IntStream.range(0, points.length)
                .boxed()
                .max(Comparator.comparingDouble(point -> Vectors.dot(Vectors.unit(pointVectors[point]), vector)))
                .orElseThrow();
    }
}
