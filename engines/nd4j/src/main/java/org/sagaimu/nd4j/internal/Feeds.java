package org.sagaimu.nd4j.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import org.nd4j.autodiff.samediff.SDVariable;
import org.nd4j.autodiff.samediff.SameDiff;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.graph.Parameter;
import org.sagaimu.nn.internal.graph.Shape;

/** The placeholders of a SameDiff graph, each with the way to fill it. None fixes the size of the batch. */
final class Feeds {
    private static final long ANY = -1;

    @FunctionalInterface
    private interface Source {
        INDArray read(float[] parameters, List<Example> examples);
    }

    private record Feed(String name, Source source) {}

    private final SameDiff sd;
    private final Arena arena;
    private final List<Feed> feeds = new ArrayList<>();

    Feeds(SameDiff sd, Arena arena) {
        this.sd = sd;
        this.arena = arena;
    }

    /** A tensor at {@code offset} in the flat buffer. It is fed like data, because the optimiser is not SameDiff's. */
    SDVariable parameter(Parameter parameter, int offset) {
        long[] dimensions =
                parameter.dimensions().stream().mapToLong(size -> size).toArray();
        int end = offset + parameter.size();
        return declare(
                (values, examples) -> arena.copyOf(Arrays.copyOfRange(values, offset, end), dimensions), dimensions);
    }

    /** Each example's {@code [feature][time]} values, as {@code [example * time][feature]}. */
    SDVariable rows(Shape shape, Function<Example, float[]> read) {
        Source source = (parameters, examples) -> {
            float[] rows = new float[examples.size() * shape.size()];
            for (int index = 0; index < examples.size(); index++) {
                float[] values = read.apply(examples.get(index));
                transpose(values, 0, shape.features(), shape.steps(), rows, index * shape.size());
            }
            return arena.copyOf(rows, (long) examples.size() * shape.steps(), shape.features());
        };
        return declare(source, ANY, shape.features());
    }

    /** A number for each pair of positions in the batch. */
    SDVariable pairs(IntBinaryOperator entry) {
        return pairsOf(examples -> entry);
    }

    /** As {@link #pairs}, where the numbers depend on the batch's examples. */
    SDVariable pairsOf(Function<List<Example>, IntBinaryOperator> entryFor) {
        Source source = (parameters, examples) -> {
            IntBinaryOperator entry = entryFor.apply(examples);
            int size = examples.size();
            float[] entries = new float[size * size];
            for (int i = 0; i < entries.length; i++) {
                entries[i] = (float) entry.applyAsInt(i / size, i % size);
            }
            return arena.copyOf(entries, size, size);
        };
        return declare(source, ANY, ANY);
    }

    private SDVariable declare(Source source, long... dimensions) {
        String name = "feed" + feeds.size();
        feeds.add(new Feed(name, source));
        return sd.placeHolder(name, DataType.FLOAT, dimensions);
    }

    Map<String, INDArray> fill(float[] parameters, List<Example> examples) {
        Map<String, INDArray> arrays = new HashMap<>();
        feeds.forEach(feed -> arrays.put(feed.name(), feed.source().read(parameters, examples)));
        return arrays;
    }

    static void transpose(float[] from, int start, int rows, int columns, float[] to, int target) {
        for (int i = 0; i < rows * columns; i++) {
            to[target + i % columns * rows + i / columns] = from[start + i];
        }
    }
}
