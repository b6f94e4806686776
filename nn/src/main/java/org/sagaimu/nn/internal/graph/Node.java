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
        if (layer instanceof Layer.LogSpectrum && !inputs[0].inputs.isEmpty()) {
            throw new IllegalArgumentException("a spectrum is taken of the window itself");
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

    /** Applies {@code encoder} to each whole sub-window of {@code steps} steps, and joins the results in time. */
    public Node perSubwindow(int steps, UnaryOperator<Node> encoder) {
        Node[] parts = new Node[shape.steps() / steps];
        Arrays.setAll(parts, part -> encoder.apply(then(new Layer.Slice(part * steps, steps))));
        return of(new Layer.Join(parts.length), parts);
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
