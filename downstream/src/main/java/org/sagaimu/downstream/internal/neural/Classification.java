package org.sagaimu.downstream.internal.neural;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.train.Objective;

/**
 * Fine-tuning with cross-entropy (equation 8 of the Saga paper).
 *
 * @param targets {@code [item][class]}; the sum of a row is its weight
 * @param backboneMultiplier the backbone's learning-rate multiplier; zero freezes it
 */
public record Classification(Graph graph, Inputs inputs, float[][] targets, double backboneMultiplier)
        implements Objective {
    /** Writes what the network sees of an item. */
    public interface Inputs {
        void draw(int item, Random random, float[] into);
    }

    /**
     * The targets of some labels.
     *
     * @param smoothing the share of each target that is spread over all classes
     * @param balanced whether the rest is weighted inversely to the count of its class
     */
    public static float[][] targets(int[] labels, int classes, double smoothing, boolean balanced) {
        int[] counts = new int[classes];
        Arrays.stream(labels).forEach(label -> counts[label]++);
        long present = Arrays.stream(counts).filter(count -> count > 0).count();
        float[][] byClass = new float[classes][classes];
        for (int label = 0; label < classes; label++) {
            double weight = balanced && counts[label] > 0 ? (double) labels.length / present / counts[label] : 1;
            Arrays.fill(byClass[label], (float) (smoothing / classes));
            byClass[label][label] += (float) (weight * (1 - smoothing));
        }
        return Arrays.stream(labels).mapToObj(label -> byClass[label]).toArray(float[][]::new);
    }

    /** The graph to train for a classifier. Where that has logits for several pieces, each gets an output and a loss. */
    public static Graph trainable(Graph classifier) {
        Node logits = classifier.output(Outputs.LOGITS);
        if (logits.shape().steps() == 1) {
            return classifier;
        }
        Map<String, Node> outputs = new HashMap<>(classifier.outputs());
        for (int piece = 0; piece < logits.shape().steps(); piece++) {
            outputs.put(Outputs.LOGITS + piece, logits.then(new Layer.Slice(piece, 1)));
        }
        return new Graph(outputs);
    }

    private int pieces() {
        return graph.output(Outputs.LOGITS).shape().steps();
    }

    @Override
    public List<Term> terms() {
        return IntStream.range(0, pieces())
                .mapToObj(piece ->
                        new Term(pieces() == 1 ? Outputs.LOGITS : Outputs.LOGITS + piece, new Loss.CrossEntropy()))
                .toList();
    }

    @Override
    public int items() {
        return targets.length;
    }

    @Override
    public double learningRateMultiplier(String parameter) {
        if (graph.outputs().containsKey(Outputs.EMBEDDING)
                && graph.upTo(Outputs.EMBEDDING).parameterNames().contains(parameter)) {
            return backboneMultiplier;
        }
        return SpectralFeatures.FIXED.contains(parameter) ? 0 : 1;
    }

    @Override
    public void fill(int item, int view, Example example) {
        inputs.draw(item, example.random(), example.input());
        int pieces = pieces();
        for (int piece = 0; piece < pieces; piece++) {
            for (int label = 0; label < targets[item].length; label++) {
                example.target(piece)[label] = targets[item][label] / pieces;
            }
        }
    }
}
