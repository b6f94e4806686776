package org.sagaimu.nn.internal.engine;

import java.util.List;
import java.util.Random;
import org.sagaimu.core.internal.Seeds;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;

/** Reusable buffers for one window and what each loss compares it with, all laid out {@code [feature][time]}. */
public final class Example {
    private final float[] input;
    private final float[][] targets;
    private final float[][] weights;
    private final Random random = new Random(0);
    private long seed;

    public Example(Graph graph, List<Term> terms) {
        input = new float[graph.input().size()];
        targets = buffers(graph, terms);
        weights = buffers(graph, terms);
    }

    private static float[][] buffers(Graph graph, List<Term> terms) {
        return terms.stream()
                .map(term -> new float[graph.output(term.output()).shape().size()])
                .toArray(float[][]::new);
    }

    public float[] input() {
        return input;
    }

    public float[] target(int term) {
        return targets[term];
    }

    /** The weight of each value in a {@link Loss.SquaredError}. */
    public float[] weight(int term) {
        return weights[term];
    }

    /** Fixes this example's dropout and restarts {@link #random}. */
    public void reseed(long seed) {
        this.seed = seed;
        random.setSeed(seed);
    }

    /** The stream that masks and augmentations draw from. */
    public Random random() {
        return random;
    }

    /**
     * Writes the factors of a dropout layer, {@code [feature][time]}. They are defined here so that all engines drop the same values.
     *
     * @param node the layer's position in {@link Graph#nodes}
     */
    public void dropout(Layer.Dropout layer, int node, float[] factors) {
        long threshold = (long) Math.ceil(layer.rate() * 0x1p53);
        float kept = (float) (1 / (1 - layer.rate()));
        for (int index = 0; index < factors.length; index++) {
            long uniform = Seeds.derive(seed, (long) node << 32 | index) >>> 11;
            // Uses the sign bit, because a branch here would often be mispredicted.
            factors[index] = kept * (int) ((threshold - 1 - uniform) >>> 63);
        }
    }

    /** What is added to the positions of a nested graph's nodes, so that each tile drops other values. */
    public static int scope(int node, int tile) {
        return (int) Seeds.derive(node, tile);
    }
}
