package org.sagaimu.api.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.Split;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.classical.Projection;
import org.sagaimu.downstream.internal.training.Probing;

/** Embeddings by class on their first two principal components (EgoCHARM, section 2.5). */
public final class EmbeddingFigure {
    /** As many as there are colours. */
    public static final int CLASSES = 8;

    private static final int POINTS_PER_CLASS = 80;

    private EmbeddingFigure() {}

    /** Of the commonest classes. Empty where there is too little to project. */
    public static Optional<Figure> of(String title, Probing probing, List<String> classes) {
        Labelled all = probing.labelled();
        List<int[]> members = IntStream.range(0, classes.size())
                .mapToObj(label -> IntStream.range(0, all.size())
                        .filter(i -> all.labels()[i] == label)
                        .toArray())
                .sorted(Comparator.comparingInt(positions -> -positions.length))
                .limit(CLASSES)
                .map(positions -> Split.evenSample(positions, POINTS_PER_CLASS))
                .toList();
        List<float[]> embeddings = probing.embeddings(members.stream()
                .flatMapToInt(Arrays::stream)
                .map(i -> all.windows()[i])
                .toArray());
        if (embeddings.size() < 3 || embeddings.get(0).length < 2) {
            return Optional.empty();
        }
        double[][] points = Projection.of(embeddings);
        List<Figure.Series> series = new ArrayList<>();
        int first = 0;
        for (int[] positions : members) {
            double[][] own = Arrays.copyOfRange(points, first, first + positions.length);
            series.add(new Figure.Series(
                    classes.get(all.labels()[positions[0]]),
                    Figure.Style.POINTS,
                    Arrays.stream(own).mapToDouble(point -> point[0]).toArray(),
                    Arrays.stream(own).mapToDouble(point -> point[1]).toArray()));
            first += positions.length;
        }
        return Optional.of(new Figure(title, "first component", "second component", series));
    }
}
