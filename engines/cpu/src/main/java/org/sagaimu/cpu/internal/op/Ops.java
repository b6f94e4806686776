package org.sagaimu.cpu.internal.op;

import java.util.List;
import java.util.function.Predicate;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Parameter;
import org.sagaimu.nn.internal.graph.Pooling;

/** Finds the op for a layer. */
final class Ops {
    private Ops() {}

    /** Binds the node at {@code position} in its graph to the values of its inputs and its output. */
    static Op bind(Node node, int position, boolean inputLearns, List<Value> inputs, Value y, Workspace space) {
        Layer layer = node.layer();
        List<Parameter> parameters = node.parameters();
        Value x = inputs.get(0);
        if (layer instanceof Layer.Linear) {
            return x.steps() == 1
                    ? new VectorLinearOp(parameters, inputLearns, x, y, space)
                    : new LinearOp(parameters, inputLearns, x, y, space);
        } else if (layer instanceof Layer.Convolution convolution) {
            return Weight.narrows(parameters.get(0))
                    ? new NarrowingConvolutionOp(convolution, parameters, inputLearns, x, y, space)
                    : new ConvolutionOp(convolution, parameters, inputLearns, x, y, space);
        } else if (layer instanceof Layer.LayerNorm norm) {
            return new LayerNormOp(norm, parameters, x, y, space);
        } else if (layer instanceof Layer.Position) {
            return new PositionOp(parameters.get(0), x, y, space);
        } else if (layer instanceof Layer.Add) {
            return new AddOp(x, inputs.get(1), y, space.kernels());
        } else if (layer instanceof Layer.Attention attention) {
            return new AttentionOp(attention, x, inputs.get(1), inputs.get(2), y, space);
        } else if (layer instanceof Layer.Gelu) {
            return new ActivationOp(space.kernels()::gelu, x, y, space);
        } else if (layer instanceof Layer.Relu) {
            return new ReluOp(0, x, y, space.kernels());
        } else if (layer instanceof Layer.LeakyRelu) {
            return new ReluOp(Layer.LeakyRelu.SLOPE, x, y, space.kernels());
        } else if (layer instanceof Layer.Round round) {
            return new ActivationOp(new Rounding(round), x, y, space);
        } else if (layer instanceof Layer.GroupNorm norm) {
            // One long row runs faster than many rows of one value each.
            return x.steps() == 1 && norm.groups() == 1
                    ? new GroupNormOp(1, x.asRow(), y.asRow(), space)
                    : new GroupNormOp(norm.groups(), x, y, space);
        } else if (layer instanceof Layer.Lstm) {
            return new LstmOp(parameters, inputLearns, x, y, space);
        } else if (layer instanceof Layer.Dropout dropout) {
            return new ActivationOp(
                    new DropoutMask(dropout, position, new float[node.shape().size()], space), x, y, space);
        } else if (layer instanceof Layer.Gru) {
            return new GruOp(parameters, inputLearns, x, y, space);
        } else if (layer instanceof Layer.Scale) {
            return new ScaleOp(parameters, x, y, space);
        }
        return withoutParameters(layer, inputs, y, space);
    }

    /** The layers that pool, rearrange or describe their input. */
    private static Op withoutParameters(Layer layer, List<Value> inputs, Value y, Workspace space) {
        Value x = inputs.get(0);
        if (layer instanceof Layer.Slice slice) {
            return new CopyOp(List.of(new CopyOp.Span(x, slice.first(), 0, slice.steps())), y, space.kernels());
        } else if (layer instanceof Layer.Join) {
            return CopyOp.joining(inputs, y, space.kernels());
        } else if (layer instanceof Layer.Pool pool) {
            return switch (pool.by()) {
                case MEAN -> new MeanPoolOp(x, y, space);
                case DEVIATION -> new DeviationPoolOp(x, y, space);
                case LAST, MAX -> new PickPoolOp(pool.by(), x.steps(), x, y, space);
            };
        } else if (layer instanceof Layer.Unpatch unpatch) {
            return new UnpatchOp(unpatch.size(), x, y, space.kernels());
        } else if (layer instanceof Layer.Stack) {
            return new StackOp(inputs, y, space.kernels());
        } else if (layer instanceof Layer.MaxPool pool) {
            return new PickPoolOp(Pooling.MAX, pool.size(), x, y, space);
        } else if (layer instanceof Layer.Reshape) {
            return new ReshapeOp(x, y);
        } else if (layer instanceof Layer.StopGradient) {
            return new StopGradientOp(x.data(), y.data());
        } else if (layer instanceof Layer.FiveFeatures) {
            return new FiveFeaturesOp(x.data(), y.data());
        } else if (layer instanceof Layer.GravityFrame frame) {
            return new GravityFrameOp(frame, x.data(), y.data(), space);
        } else if (layer instanceof Layer.Statistics) {
            return new StatisticsOp(x.data(), y.data(), space);
        } else if (layer instanceof Layer.Asinh asinh) {
            return new AsinhOp((float) asinh.gain(), x.data(), y.data(), space.kernels());
        } else if (layer instanceof Layer.Median) {
            return new MedianOp(x.data(), y.data());
        } else if (layer instanceof Layer.LogSpectrum spectrum) {
            return new LogSpectrumOp(spectrum, x, y, space);
        }
        throw new IllegalArgumentException("the CPU engine has no op for " + layer);
    }

    /** Whether the node's op is a {@link ConvolutionOp}, whose input and output may lie by time. */
    static boolean computesByTime(Node node) {
        return node.layer() instanceof Layer.Convolution
                && !Weight.narrows(node.parameters().get(0));
    }

    /** The nodes whose activations this node's op still needs in its backward pass. */
    static List<Node> readInBackward(Node node, Predicate<Parameter> learns) {
        Layer layer = node.layer();
        if (layer instanceof Layer.Relu || layer instanceof Layer.LeakyRelu) {
            return List.of(node);
        }
        boolean readsInputs = layer instanceof Layer.Linear
                || layer instanceof Layer.Attention
                || layer instanceof Layer.Gru
                || layer instanceof Layer.Lstm
                || layer instanceof Layer.Convolution
                || (layer instanceof Layer.Scale && node.parameters().stream().anyMatch(learns));
        return readsInputs ? node.inputs() : List.of();
    }
}
