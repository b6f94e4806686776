package org.sagaimu.deploy.internal.fixed;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Split;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Parameter;
import org.sagaimu.nn.internal.graph.Pooling;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.inference.Inference;

/** The fractional bits of each stored activation and each parameter of a network. */
final class Scales {
    private static final int MAX_SAMPLED = 500;

    private final Network network;
    private final Precision precision;
    private final List<Fusion> fusions;
    private final Map<Node, Integer> ofNodes = new HashMap<>();
    private final Map<String, Integer> ofParameters = new HashMap<>();

    Scales(Network network, Precision precision, List<float[]> windows, Engine engine) {
        this.network = network;
        this.precision = precision;
        fusions = Fusion.of(network.graph()).orElseThrow();
        List<float[]> sample = Split.evenSample(windows, MAX_SAMPLED);
        Map<String, Tensor> tensors = network.tensors();
        for (Fusion fusion : fusions) {
            Node first = fusion.first();
            first.parameters()
                    .forEach(parameter -> ofParameters.put(
                            parameter.name(), precision.fractionFor(List.of(values(tensors, parameter)))));
            float[][] seen = Inference.outputs(
                    Network.of(Graph.of(Outputs.LOGITS, fusion.last()), tensors), Outputs.LOGITS, sample, engine);
            // No result has more fractional bits than the sums that it is narrowed from.
            int wide = wideFraction(first);
            ofNodes.put(
                    fusion.last(),
                    first.layer() instanceof Layer.Pool ? wide : Math.min(wide, precision.fractionFor(List.of(seen))));
            if (first.parameters().size() == 2) {
                ofParameters.merge(first.parameters().get(1).name(), wide, Math::min);
            }
        }
    }

    private int wideFraction(Node node) {
        int finest = node.inputs().stream().mapToInt(this::of).max().orElse(Integer.MAX_VALUE);
        return node.parameters().isEmpty()
                ? finest
                : finest + of(node.parameters().get(0));
    }

    Network network() {
        return network;
    }

    Precision precision() {
        return precision;
    }

    boolean isStored(Node node) {
        return ofNodes.containsKey(node);
    }

    int of(Node node) {
        return Objects.requireNonNull(ofNodes.get(node));
    }

    int of(Parameter parameter) {
        return Objects.requireNonNull(ofParameters.get(parameter.name()));
    }

    /** Takes the values of this network, or of one that was tuned from it. */
    FixedPoint quantise(Network values) {
        Map<String, Tensor> tensors = values.tensors();
        Node input = fusions.get(0).last();
        float[] offsets = new float[input.shape().features()];
        float[] gains = new float[offsets.length];
        for (int channel = 0; channel < gains.length; channel++) {
            float gamma = input.parameters().isEmpty()
                    ? 1
                    : values(tensors, input.parameters().get(0))[channel];
            offsets[channel] = input.parameters().isEmpty()
                    ? 0
                    : -values(tensors, input.parameters().get(1))[channel] / gamma;
            gains[channel] = Math.scalb(gamma, of(input));
        }
        return new FixedPoint(
                precision,
                input,
                offsets,
                gains,
                fusions.stream().skip(1).map(fusion -> step(fusion, tensors)).toList(),
                of(network.graph().output(Outputs.LOGITS)));
    }

    private Step step(Fusion fusion, Map<String, Tensor> tensors) {
        Node node = fusion.first();
        int wide = wideFraction(node);
        int shift = wide - of(fusion.last());
        if (node.layer() instanceof Layer.Pool pool) {
            return new Step.Pool(node.inputs(), node, pool.by() == Pooling.MAX);
        } else if (node.layer() instanceof Layer.Add) {
            int coarsest = node.inputs().stream().mapToInt(this::of).min().orElseThrow();
            requireRoom(Math.scalb(1.0, precision.bits() + wide - coarsest), shift);
            return new Step.Sum(
                    node.inputs(),
                    fusion.last(),
                    wide - of(node.inputs().get(0)),
                    wide - of(node.inputs().get(1)),
                    shift,
                    fusion.relu());
        }
        Parameter weight = node.parameters().get(0);
        Parameter bias = node.parameters().get(1);
        requireRoom(
                Math.scalb((double) weight.size() / bias.size(), 2 * precision.bits() - 2)
                        + Math.scalb(1.0, precision.bits() - 1 + wide - of(bias)),
                shift);
        Layer.Convolution layer =
                node.layer() instanceof Layer.Linear dense ? dense.asConvolution() : (Layer.Convolution) node.layer();
        return new Step.Filter(
                layer,
                node.inputs().get(0),
                fusion.last(),
                whole(tensors, weight),
                whole(tensors, bias),
                wide - of(bias),
                shift,
                fusion.pool(),
                fusion.relu());
    }

    /** Sums have four times the bits of a value, and no input can overflow them. */
    private void requireRoom(double largestSum, int shift) {
        if (largestSum + Math.scalb(1.0, shift) >= Math.scalb(1.0, 4 * precision.bits() - 1)) {
            throw new BadInputException(
                    precision.title(), "the scales in one layer differ too much for its sums", "Use more bits");
        }
    }

    private int[] whole(Map<String, Tensor> tensors, Parameter parameter) {
        float[] values = values(tensors, parameter);
        return IntStream.range(0, values.length)
                .map(i -> precision.quantise(values[i], of(parameter)))
                .toArray();
    }

    private static float[] values(Map<String, Tensor> tensors, Parameter parameter) {
        return Objects.requireNonNull(tensors.get(parameter.name())).values();
    }
}
