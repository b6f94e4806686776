package org.sagaimu.downstream.internal.hierarchy;

import java.util.Map;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.downstream.internal.Architecture;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Pooling;
import org.sagaimu.pretrain.internal.task.Corpus;

/**
 * A hierarchical model, as in CHARM (Rosen and Senkal 2022) and EgoCHARM (Padmanabha et al. 2025).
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
        int budget)
        implements Architecture {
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

    @Override
    public boolean hierarchical() {
        return true;
    }

    @Override
    public boolean usesBackbone() {
        return low == LowLevel.BACKBONE;
    }

    @Override
    public Windowing windowing(Windowing wanted, Windowing ofBackbone, String file) {
        if (!usesBackbone() || length != ofBackbone.length()) {
            throw new BadInputException(
                    file,
                    "as a low level, this backbone embeds " + ofBackbone.length() + " samples at " + ofBackbone.rateHz()
                            + " Hz",
                    "Add --set hierarchy.low=backbone --set hierarchy.length=" + ofBackbone.length()
                            + ", and set window.length to a multiple of that");
        }
        return new Windowing(
                ofBackbone.rateHz(),
                wanted.length(),
                ofBackbone.sensors(),
                ofBackbone.placements(),
                wanted.overlap(),
                wanted.stretch(),
                ofBackbone.axes(),
                wanted.filling());
    }

    @Override
    public Corpus encoderInputs(Corpus windows) {
        requireWholePieces(windows.data());
        return windows.subwindows(length);
    }

    @Override
    public Graph encoder(Dataset data, UnaryOperator<Node> backbone) {
        requireWholePieces(data);
        return Graph.of(Outputs.EMBEDDING, low.encoder(Node.input(data.channels(), length), this, backbone));
    }

    private void requireWholePieces(Dataset data) {
        if (data.length() % length != 0) {
            throw new BadInputException(
                    "hierarchy.length",
                    "the window's " + data.length() + " samples are no multiple of " + length,
                    "Change it or window.length");
        }
    }

    @Override
    public OptionalInt parameterBudget() {
        return usesBackbone() ? OptionalInt.empty() : OptionalInt.of(budget);
    }

    /** The encoder on each low-level window, and the high-level model on their embeddings. */
    @Override
    public Graph classifier(Graph encoder, int steps, int classes) {
        Node embeddings = Node.input(encoder.input().features(), steps).then(new Layer.Each(encoder));
        return new Graph(Map.of(Outputs.EMBEDDING, embeddings, Outputs.LOGITS, high.logits(embeddings, this, classes)));
    }

    /** The low-level encoder of a graph that {@link #classifier} made. */
    public static Graph encoderOf(Graph model) {
        if (model.output(Outputs.EMBEDDING).layer() instanceof Layer.Each each) {
            return each.graph();
        }
        throw new IllegalArgumentException("its metadata calls it hierarchical, and its graph has no low level");
    }

    Node dropped(Node x) {
        return dropout == 0 ? x : x.then(new Layer.Dropout(dropout));
    }
}
