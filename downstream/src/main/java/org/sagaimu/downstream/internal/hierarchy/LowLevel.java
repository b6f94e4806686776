package org.sagaimu.downstream.internal.hierarchy;

import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.sagaimu.nn.internal.block.Imu2Clip;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Pooling;

/** The encoders of a short window (EgoCHARM, section 2.3). Each gives one vector. */
public enum LowLevel {
    /** The model is not hierarchical. */
    NONE,
    /** CHARM's: dense layers on the samples. */
    MLP,
    /** Dense layers on five features of each channel. */
    FEATURES,
    CNN,
    IMU2CLIP,
    CNN_LSTM,
    /** EgoCHARM's. */
    CNN_GRU,
    /** The mean over time of a Saga backbone. */
    BACKBONE;

    /** The {@code backbone} is asked for only by {@link #BACKBONE}. */
    public Node encoder(Node window, Hierarchy shape, UnaryOperator<Node> backbone) {
        return switch (this) {
            case NONE -> throw new IllegalStateException("there is no low level");
            case MLP -> dense(window.standardised("window").flat(), shape);
            case FEATURES -> dense(window.then(new Layer.FiveFeatures()).standardised("features"), shape);
            case CNN ->
                convolutions(window, shape)
                        .then(new Layer.Pool(shape.pooling()), new Layer.Linear("low.out", shape.embedding()));
            case IMU2CLIP -> Imu2Clip.encoder(window, shape.layers(), 2 * shape.filters(), shape.embedding());
            case CNN_LSTM ->
                recurrent(
                        convolutions(window, shape),
                        "low.lstm",
                        shape.recurrentLayers(),
                        shape.embedding(),
                        Layer.Lstm::new);
            case CNN_GRU ->
                recurrent(
                        convolutions(window, shape),
                        "low.gru",
                        shape.recurrentLayers(),
                        shape.embedding(),
                        Layer.Gru::new);
            case BACKBONE -> backbone.apply(window).mean();
        };
    }

    private static Node dense(Node vector, Hierarchy shape) {
        Node h = vector;
        for (int layer = 1; layer < shape.layers(); layer++) {
            h = shape.dropped(h.then(new Layer.Linear("low.dense" + layer, shape.embedding()), new Layer.LeakyRelu()));
        }
        return h.then(new Layer.Linear("low.out", shape.embedding()));
    }

    private static Node convolutions(Node window, Hierarchy shape) {
        Node h = window.standardised("window");
        for (int layer = 1; layer <= shape.layers(); layer++) {
            Node[] sideBySide = new Node[shape.dilations()];
            for (int i = 0; i < sideBySide.length; i++) {
                int dilation = 1 << i;
                sideBySide[i] = h.then(new Layer.Convolution(
                        "low.conv" + layer + ".d" + dilation, shape.filters(), 3, 1, dilation, dilation));
            }
            h = Node.stack(sideBySide).then(new Layer.LeakyRelu());
        }
        return h;
    }

    /** The last step of a stack of recurrent layers. */
    static Node recurrent(
            Node sequence, String name, int layers, int features, BiFunction<String, Integer, Layer> cell) {
        Node h = sequence;
        for (int layer = 1; layer <= layers; layer++) {
            h = h.then(cell.apply(name + layer, features));
        }
        return h.then(new Layer.Pool(Pooling.LAST));
    }
}
