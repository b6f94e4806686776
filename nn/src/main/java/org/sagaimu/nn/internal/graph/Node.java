package org.sagaimu.nn.internal.graph;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/** A layer applied to earlier nodes. Nodes are immutable and compare by identity. */
public final class Node {
    private final Layer layer;
    private final List<Node> inputs;
    private final Shape shape;

    private Node(Layer layer, List<Node> inputs, Shape shape) {
        this.layer = layer;
        this.inputs = inputs;
        this.shape = shape;
    }

    public static Node input(int channels, int steps) {
        return new Node(new Layer.Input(channels, steps), List.of(), new Shape(channels, steps));
    }

    public static Node of(Layer layer, Node... inputs) {
        if (inputs.length != layer.arity()) {
            throw new IllegalArgumentException(layer + " takes " + layer.arity() + " inputs, not " + inputs.length);
        }
        if (layer instanceof Layer.Input input) {
            return input(input.channels(), input.steps());
        }
        boolean differentiable = !(layer instanceof Layer.LogSpectrum
                || layer instanceof Layer.FiveFeatures
                || layer instanceof Layer.Median
                || layer instanceof Layer.GravityFrame
                || layer instanceof Layer.Statistics
                || layer instanceof Layer.Asinh);
        if (!differentiable && Graph.of("", inputs[0]).learnedCount() > 0) {
            throw new IllegalArgumentException("nothing can be learned before " + layer);
        }
        return new Node(
                layer,
                List.of(inputs),
                layer.output(Arrays.stream(inputs).map(Node::shape).toList()));
    }

    /** Applies the layers one after another. */
    public Node then(Layer... layers) {
        Node last = this;
        for (Layer next : layers) {
            last = of(next, last);
        }
        return last;
    }

    public Node plus(Node other) {
        return of(new Layer.Add(), this, other);
    }

    /** Applies {@code encoder} to each sub-window of {@code steps} steps, and joins the results in time. */
    public Node perSubwindow(int steps, UnaryOperator<Node> encoder) {
        return each(shape.features(), steps, encoder);
    }

    /** Applies {@code encoder} to each feature alone, and joins the results in time. */
    public Node perChannel(UnaryOperator<Node> encoder) {
        return each(1, shape.steps(), encoder);
    }

    /** Applies {@code encoder} to each group of {@code channels} neighbouring features, and stacks the results. */
    public Node perGroup(int channels, UnaryOperator<Node> encoder) {
        if (channels == shape.features()) {
            return encoder.apply(this);
        }
        Node joined = each(channels, shape.steps(), encoder);
        return joined.then(new Layer.Reshape(joined.shape.features() * (shape.features() / channels)));
    }

    private Node each(int features, int steps, UnaryOperator<Node> encoder) {
        return then(new Layer.Each(Graph.of(Outputs.EMBEDDING, encoder.apply(input(features, steps)))));
    }

    /** The mean over time. */
    public Node mean() {
        return shape.steps() == 1 ? this : then(new Layer.Pool(Pooling.MEAN));
    }

    /** All values as one vector. */
    public Node flat() {
        return then(new Layer.Reshape(shape.size()));
    }

    /** Each feature at zero mean and unit variance, once {@code Standardisation} has measured those. */
    public Node standardised(String name) {
        return then(new Layer.Scale(Parameter.STATISTIC + name));
    }

    public static Node stack(Node... parts) {
        return of(new Layer.Stack(parts.length), parts);
    }

    /** Each feature's mean over time, and then each one's standard deviation. */
    public Node moments() {
        return stack(then(new Layer.Pool(Pooling.MEAN)), then(new Layer.Pool(Pooling.DEVIATION)));
    }

    public Layer layer() {
        return layer;
    }

    public List<Node> inputs() {
        return inputs;
    }

    public Shape shape() {
        return shape;
    }

    public List<Parameter> parameters() {
        return inputs.isEmpty() ? List.of() : layer.parameters(inputs.get(0).shape);
    }
}
