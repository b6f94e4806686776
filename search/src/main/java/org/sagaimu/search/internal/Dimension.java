package org.sagaimu.search.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/** One thing to search, as coordinates of about unit range, so that one length scale suits them all. */
public sealed interface Dimension {
    /** How many coordinates it has. */
    default int width() {
        return 1;
    }

    /** Maps uniform numbers in (0, 1), one for each coordinate, to a uniform position. */
    default double[] sample(double[] uniform) {
        return snap(uniform);
    }

    /** The nearest position that is allowed. */
    double[] snap(double[] position);

    /** The settings at an allowed position. */
    Map<String, JsonNode> values(double[] position);

    /** The position that is nearest to some settings. */
    double[] position(Map<String, JsonNode> values);

    /** Two positions that differ in one setting. */
    record Contrast(String key, double[] from, double[] to) {}

    /** The moves that show what its settings do. */
    List<Contrast> contrasts();

    private static JsonNode valueOf(String key, Map<String, JsonNode> values) {
        return Objects.requireNonNull(values.get(key), key);
    }

    /** Weights that are not negative and add up to one. */
    record Simplex(List<String> keys) implements Dimension {
        @Override
        public int width() {
            return keys.size();
        }

        /** Exponential variates, divided by their sum, are uniform on the simplex. */
        @Override
        public double[] sample(double[] uniform) {
            double[] exponential = Arrays.stream(uniform).map(u -> -Math.log(u)).toArray();
            double sum = Arrays.stream(exponential).sum();
            return Arrays.stream(exponential).map(value -> value / sum).toArray();
        }

        /** The Euclidean projection (Duchi et al. 2008), which reaches the faces and corners exactly. */
        @Override
        public double[] snap(double[] position) {
            double[] ascending = Arrays.stream(position).sorted().toArray();
            double sum = 0;
            double shift = Double.NEGATIVE_INFINITY;
            for (int count = 1; count <= ascending.length; count++) {
                sum += ascending[ascending.length - count];
                shift = Math.max(shift, (sum - 1) / count);
            }
            double excess = shift;
            return Arrays.stream(position)
                    .map(value -> Math.max(0, value - excess))
                    .toArray();
        }

        @Override
        public Map<String, JsonNode> values(double[] position) {
            Map<String, JsonNode> values = new LinkedHashMap<>();
            for (int i = 0; i < keys.size(); i++) {
                values.put(keys.get(i), DoubleNode.valueOf(position[i]));
            }
            return values;
        }

        @Override
        public double[] position(Map<String, JsonNode> values) {
            return MathArrays.normalizeArray(
                    keys.stream()
                            .mapToDouble(key -> valueOf(key, values).asDouble())
                            .toArray(),
                    1);
        }

        /** Each weight goes from nothing to a half, and the others share the rest equally. */
        @Override
        public List<Contrast> contrasts() {
            return IntStream.range(0, width())
                    .mapToObj(i -> new Contrast(keys.get(i), withShare(i, 0), withShare(i, 0.5)))
                    .toList();
        }

        private double[] withShare(int weight, double share) {
            return IntStream.range(0, width())
                    .mapToDouble(i -> i == weight ? share : (1 - share) / (width() - 1))
                    .toArray();
        }
    }

    /** A number in a range, searched evenly or, with {@code log}, by its order of magnitude. */
    record Real(String key, double low, double high, boolean log) implements Dimension {
        public Real {
            if (!(low < high) || !Double.isFinite(high - low) || (log && low <= 0)) {
                throw new IllegalArgumentException("a range goes from low to high, and a log range starts above zero");
            }
        }

        @Override
        public double[] snap(double[] position) {
            return new double[] {Math.max(0, Math.min(1, position[0]))};
        }

        @Override
        public Map<String, JsonNode> values(double[] position) {
            double value = log ? low * Math.pow(high / low, position[0]) : low + (high - low) * position[0];
            return Map.of(key, DoubleNode.valueOf(Math.min(high, value)));
        }

        @Override
        public double[] position(Map<String, JsonNode> values) {
            double value = Math.max(low, valueOf(key, values).asDouble());
            return snap(
                    new double[] {log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low)});
        }

        @Override
        public List<Contrast> contrasts() {
            return List.of(new Contrast(key, new double[] {0}, new double[] {1}));
        }
    }

    /** A whole number in a range that includes both ends. */
    record Whole(String key, int low, int high) implements Dimension {
        public Whole {
            if (low >= high) {
                throw new IllegalArgumentException("a range goes from low to high");
            }
        }

        /** The middle of one of as many equal cells as there are numbers. */
        @Override
        public double[] snap(double[] position) {
            return new double[] {(Math.max(0, Math.min(count() - 1, Math.floor(position[0] * count()))) + 0.5) / count()
            };
        }

        @Override
        public Map<String, JsonNode> values(double[] position) {
            return Map.of(key, LongNode.valueOf(low + (long) (position[0] * count())));
        }

        @Override
        public double[] position(Map<String, JsonNode> values) {
            return snap(new double[] {(valueOf(key, values).asDouble() - low + 0.5) / count()});
        }

        @Override
        public List<Contrast> contrasts() {
            return List.of(new Contrast(key, snap(new double[] {0}), snap(new double[] {1})));
        }

        private double count() {
            return (double) high - low + 1;
        }
    }

    /** One of some options, each a distance of one from every other. */
    record Choice(String key, List<String> options) implements Dimension {
        @Override
        public int width() {
            return options.size();
        }

        @Override
        public double[] snap(double[] position) {
            return corner(chosen(position));
        }

        @Override
        public Map<String, JsonNode> values(double[] position) {
            return Map.of(key, TextNode.valueOf(options.get(chosen(position))));
        }

        @Override
        public double[] position(Map<String, JsonNode> values) {
            return corner(options.indexOf(valueOf(key, values).asText()));
        }

        /** From the first option to each other one. */
        @Override
        public List<Contrast> contrasts() {
            return IntStream.range(1, width())
                    .mapToObj(option -> new Contrast(key, corner(0), corner(option)))
                    .toList();
        }

        /** A value that is none of the options lies at the origin, equally far from them all. */
        private double[] corner(int option) {
            return IntStream.range(0, width())
                    .mapToDouble(i -> i == option ? Math.sqrt(0.5) : 0)
                    .toArray();
        }

        private int chosen(double[] position) {
            return IntStream.range(0, width())
                    .boxed()
                    .max(Comparator.comparingDouble(i -> position[i]))
                    .orElseThrow();
        }
    }
}
