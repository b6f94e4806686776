package org.sagaimu.downstream.internal.hierarchy;

import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Pooling;

/**
 * The shape of a hierarchical model.
 *
 * @param length the samples in a low-level window
 * @param embedding the features that the encoder gives, and the width of its dense and recurrent layers
 * @param filters of each dilation
 * @param dilations how many convolutions a layer has side by side, with dilations 1, 2, 4 and so on
 * @param layers the encoder's convolutional or dense layers
 * @param pooling over time, after the plain CNN
 * @param hidden the width of the high-level model
 * @param budget the most parameters that a search may give the encoder
 */
public record Hierarchy(
        LowLevel low,
        HighLevel high,
        int length,
        int embedding,
        int filters,
        int dilations,
        int layers,
        int recurrentLayers,
        Pooling pooling,
        int hidden,
        int highLayers,
        double dropout,
        int budget) {
    public Hierarchy {
        if (length < 8
                || IntStream.of(embedding, filters, hidden).anyMatch(size -> size < 1 || size > 1024)
                || IntStream.of(dilations, layers, recurrentLayers, highLayers)
                        .anyMatch(count -> count < 1 || count > 8)) {
            throw new IllegalArgumentException(
                    "a low-level window has at least 8 samples, widths are from 1 to 1024, and counts of layers and dilations from 1 to 8");
        }
        if (!(dropout >= 0 && dropout < 1) || budget < 1) {
            throw new IllegalArgumentException("the dropout is from 0 to below 1, and the budget above zero");
        }
    }

    public boolean used() {
        return low != LowLevel.NONE;
    }

    /** The encoder on each low-level window, and the high-level model on their embeddings. */
    public Graph graph(Graph encoder, int steps, int classes) {
        Node embeddings = Node.input(encoder.input().features(), steps).then(new Layer.Each(encoder));
        return new Graph(Map.of(Outputs.EMBEDDING, embeddings, Outputs.LOGITS, high.logits(embeddings, this, classes)));
    }

    /** The low-level encoder of a hierarchical model's graph; empty for any other. */
    public static Optional<Graph> encoderOf(Graph model) {
        Node embedding = model.output(Outputs.EMBEDDING);
        return embedding.layer() instanceof Layer.Each each
                        && embedding.inputs().get(0).inputs().isEmpty()
                ? Optional.of(each.graph())
                : Optional.empty();
    }

    Node dropped(Node x) {
        return dropout == 0 ? x : x.then(new Layer.Dropout(dropout));
    }
}
