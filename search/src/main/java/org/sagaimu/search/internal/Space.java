package org.sagaimu.search.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;

/**
 * Dimensions side by side. A position is all their coordinates in one array.
 *
 * @param limit whether some settings may be tried
 */
public record Space(List<Dimension> dimensions, Predicate<Map<String, JsonNode>> limit) {
    boolean allows(double[] position) {
        return limit.test(values(position));
    }

    public int width() {
        return dimensions.stream().mapToInt(Dimension::width).sum();
    }

    double[] sample(double[] uniform) {
        return map(uniform, Dimension::sample);
    }

    double[] snap(double[] position) {
        return map(position, Dimension::snap);
    }

    /** Equal weights, the middle of each range, and the first of each choice. */
    double[] centre() {
        return sample(DoubleStream.generate(() -> 0.5).limit(width()).toArray());
    }

    Map<String, JsonNode> values(double[] position) {
        Map<String, JsonNode> values = new LinkedHashMap<>();
        int first = 0;
        for (Dimension dimension : dimensions) {
            values.putAll(dimension.values(Arrays.copyOfRange(position, first, first + dimension.width())));
            first += dimension.width();
        }
        return values;
    }

    private double[] map(double[] from, BiFunction<Dimension, double[], double[]> operation) {
        double[] to = new double[from.length];
        int first = 0;
        for (Dimension dimension : dimensions) {
            int width = dimension.width();
            System.arraycopy(
                    operation.apply(dimension, Arrays.copyOfRange(from, first, first + width)), 0, to, first, width);
            first += width;
        }
        return to;
    }
}
