package org.sagaimu.search.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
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
 * @param defaults the settings at the centre, which are the first trial; empty for the middle of each dimension
 */
public record Space(
        List<Dimension> dimensions, Predicate<Map<String, JsonNode>> limit, Map<String, JsonNode> defaults) {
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

    /** The defaults or, without any, equal weights, the middle of each range, and the first of each choice. */
    double[] centre() {
        return defaults.isEmpty()
                ? sample(DoubleStream.generate(() -> 0.5).limit(width()).toArray())
                : dimensions.stream()
                        .flatMapToDouble(dimension -> Arrays.stream(dimension.position(defaults)))
                        .toArray();
    }

    /** The contrasts of each dimension, with the other dimensions at the centre. */
    List<Dimension.Contrast> contrasts() {
        List<Dimension.Contrast> contrasts = new ArrayList<>();
        int first = 0;
        for (Dimension dimension : dimensions) {
            for (Dimension.Contrast own : dimension.contrasts()) {
                contrasts.add(
                        new Dimension.Contrast(own.key(), centreWith(first, own.from()), centreWith(first, own.to())));
            }
            first += dimension.width();
        }
        return contrasts;
    }

    private double[] centreWith(int first, double[] coordinates) {
        double[] position = centre();
        System.arraycopy(coordinates, 0, position, first, coordinates.length);
        return position;
    }

    Map<String, JsonNode> values(double[] position) {
        Map<String, JsonNode> values = new LinkedHashMap<>();
        int first = 0;
        for (Dimension dimension : dimensions) {
            values.putAll(dimension.values(Arrays.copyOfRange(position, first, first + dimension.width())));
            first += dimension.width();
        }
        if (!defaults.isEmpty() && Arrays.equals(position, centre())) {
            // The defaults keep their exact values, also those outside the ranges.
            values.replaceAll(defaults::getOrDefault);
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
