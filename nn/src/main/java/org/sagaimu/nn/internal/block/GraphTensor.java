package org.sagaimu.nn.internal.block;

import java.util.List;
import java.util.stream.Stream;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Pooling;
import org.sagaimu.nn.internal.graph.Shape;
import org.sagaimu.spi.Backbone;
import org.sagaimu.spi.Head;
import org.sagaimu.spi.Tensor;

/**
 * The public layer builder, over a node of a graph.
 *
 * @param scope goes before the name of each layer, so that two components never share weights by accident
 * @param rateHz the sampling rate of the window, or NaN in a head or a decoder
 * @param devices how many the window stacks
 */
public record GraphTensor(Node node, String scope, double rateHz, int devices) implements Tensor {
    /** A tensor whose layers take their names as given. */
    public static GraphTensor of(Node node) {
        return new GraphTensor(node, "", Double.NaN, 1);
    }

    /** A tensor whose layers belong to the head. */
    public static GraphTensor inHead(Node node) {
        return new GraphTensor(node, "head.", Double.NaN, 1);
    }

    /** The node behind a tensor that Saga handed out. */
    public static Node node(Tensor tensor) {
        if (tensor instanceof GraphTensor own) {
            return own.node;
        }
        throw new IllegalArgumentException("a component returned a tensor that it did not build from its input");
    }

    /** The embedding of a window under a backbone. */
    public static Node encode(Backbone backbone, Node window, Windowing windowing) {
        return node(backbone.encode(new GraphTensor(window, "", windowing.rateHz(), windowing.devices())));
    }

    /** The logits of an embedding under a head. */
    public static Node classify(Head head, Node embedding, int classes) {
        Node logits = node(head.logits(inHead(embedding), classes));
        if (!logits.shape().equals(new Shape(classes, 1))) {
            throw new IllegalArgumentException("the head " + head.name() + " gives " + logits.shape()
                    + ", not one logit for each of " + classes + " classes");
        }
        return logits;
    }

    private Tensor then(Layer layer) {
        return new GraphTensor(node.then(layer), scope, rateHz, devices);
    }

    private String scoped(String name) {
        if (!name.matches("\\w+(\\.\\w+)*")) {
            throw new IllegalArgumentException(
                    "a component names a layer '" + name + "', and may use only letters, digits, underscores and dots");
        }
        return scope + name;
    }

    @Override
    public int features() {
        return node.shape().features();
    }

    @Override
    public int steps() {
        return node.shape().steps();
    }

    @Override
    public Tensor linear(String name, int features) {
        return then(new Layer.Linear(scoped(name), features));
    }

    @Override
    public Tensor convolution(String name, int features, int kernel, int stride, int padding) {
        return then(new Layer.Convolution(scoped(name), features, kernel, stride, padding));
    }

    @Override
    public Tensor gru(String name, int features) {
        return then(new Layer.Gru(scoped(name), features));
    }

    @Override
    public Tensor attention(Tensor keys, Tensor values, int heads) {
        return new GraphTensor(
                Node.of(new Layer.Attention(heads), node, node(keys), node(values)), scope, rateHz, devices);
    }

    @Override
    public Tensor positions(String name) {
        return then(new Layer.Position(scoped(name)));
    }

    @Override
    public Tensor layerNorm(String name, double epsilon) {
        return then(new Layer.LayerNorm(scoped(name), epsilon));
    }

    @Override
    public Tensor standardize(String name) {
        return new GraphTensor(node.standardised(scoped(name)), scope, rateHz, devices);
    }

    @Override
    public Tensor relu() {
        return then(new Layer.Relu());
    }

    @Override
    public Tensor leakyRelu() {
        return then(new Layer.LeakyRelu());
    }

    @Override
    public Tensor gelu() {
        return then(new Layer.Gelu());
    }

    @Override
    public Tensor dropout(double rate) {
        return then(new Layer.Dropout(rate));
    }

    @Override
    public Tensor plus(Tensor other) {
        if (!node.shape().equals(node(other).shape())) {
            throw new IllegalArgumentException("plus needs two tensors of one shape, and has " + node.shape() + " and "
                    + node(other).shape());
        }
        return new GraphTensor(node.plus(node(other)), scope, rateHz, devices);
    }

    @Override
    public Tensor concat(Tensor other) {
        return new GraphTensor(Node.stack(node, node(other)), scope, rateHz, devices);
    }

    @Override
    public Tensor mean() {
        return then(new Layer.Pool(Pooling.MEAN));
    }

    @Override
    public Tensor deviation() {
        return then(new Layer.Pool(Pooling.DEVIATION));
    }

    @Override
    public Tensor max() {
        return then(new Layer.Pool(Pooling.MAX));
    }

    @Override
    public Tensor maxPool(int size) {
        return then(new Layer.MaxPool(size));
    }

    @Override
    public Tensor slice(int first, int steps) {
        return then(new Layer.Slice(first, steps));
    }

    @Override
    public Tensor flatten() {
        return new GraphTensor(node.flat(), scope, rateHz, devices);
    }

    @Override
    public Tensor unpatch(int size) {
        return then(new Layer.Unpatch(size));
    }

    @Override
    public Tensor stopGradient() {
        return then(new Layer.StopGradient());
    }

    @Override
    public Tensor concat(List<Tensor> others) {
        Stream<Node> parts = Stream.concat(Stream.of(node), others.stream().map(GraphTensor::node));
        return new GraphTensor(Node.stack(parts.toArray(Node[]::new)), scope, rateHz, devices);
    }

    @Override
    public Tensor last() {
        return then(new Layer.Pool(Pooling.LAST));
    }

    @Override
    public Tensor groupNorm(int groups) {
        return then(new Layer.GroupNorm(groups));
    }

    @Override
    public Tensor scale(String name) {
        return then(new Layer.Scale(scoped(name)));
    }

    @Override
    public Tensor window() {
        return new GraphTensor(Graph.of("", node).nodes().get(0), scope, rateHz, devices);
    }

    @Override
    public Tensor gravityFrame(double radiusS) {
        if (Double.isNaN(rateHz)) {
            throw new IllegalArgumentException(
                    "gravityFrame needs the sampling rate, which only an encoder or a pretext task has");
        }
        Layer frame = new Layer.GravityFrame((int) Math.round(radiusS * rateHz));
        // A tensor that is not made of whole devices has one gravity.
        int groups = features() % (Sensor.AXES * devices) == 0 ? devices : 1;
        return new GraphTensor(
                node.perGroup(features() / groups, device -> device.then(frame)), scope, rateHz, devices);
    }

    @Override
    public Tensor asinh(double gain) {
        return then(new Layer.Asinh(gain));
    }

    @Override
    public Tensor logSpectrum(int group, int width, int bands, boolean relative) {
        return then(new Layer.LogSpectrum(group, width, bands, relative));
    }
}
