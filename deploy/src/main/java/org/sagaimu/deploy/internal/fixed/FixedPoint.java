package org.sagaimu.deploy.internal.fixed;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.downstream.internal.Softmax;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;

/**
 * A network in integers, and its simulator.
 *
 * @param input the node that the quantised window stands for: {@code (sample - offset) * gain}, by channel
 * @param logitFraction the fractional bits of the last step's output
 */
public record FixedPoint(
        Precision precision, Node input, float[] offsets, float[] gains, List<Step> steps, int logitFraction) {
    /** Whether the network is made of convolutions, dense layers, sums, ReLU and pooling alone. */
    public static boolean supports(Graph graph) {
        return graph.outputs().containsKey(Outputs.LOGITS)
                && graph.output(Outputs.LOGITS).shape().steps() == 1
                && Fusion.of(graph.forInference()).isPresent();
    }

    /** Chooses each layer's scale on an even sample of {@code windows}. */
    public static FixedPoint calibrate(Network network, Precision precision, List<float[]> windows, Engine engine) {
        if (!supports(network.graph())) {
            throw new BadInputException(
                    precision.title(),
                    "fixed point is for whole classifiers made of convolutions and dense layers, without attention or a recurrence",
                    "Use --method resnet without --encoder, or export it with --bits 32, or with --bits 8 for 8-bit weights");
        }
        Scales scales =
                new Scales(Network.of(network.graph().forInference(), network.tensors()), precision, windows, engine);
        return scales.quantise(precision.aware() ? AwareTraining.tune(scales, windows, engine) : scales.network());
    }

    /** A subtraction and then a product, because a compiler may fuse the other order and change a bit. */
    public int[] quantise(float[] window) {
        int length = window.length / gains.length;
        return IntStream.range(0, window.length)
                .map(i -> precision.saturate((long) Math.rint((window[i] - offsets[i / length]) * gains[i / length])))
                .toArray();
    }

    public int[] logits(float[] window) {
        return logits(quantise(window));
    }

    /** Of a window that is quantised already. */
    int[] logits(int[] window) {
        Map<Node, int[]> values = new HashMap<>(Map.of(input, window));
        int[] last = new int[0];
        for (Step step : steps) {
            last = step.run(step.inputs().stream().map(values::get).toList(), precision);
            values.put(step.output(), last);
        }
        return last;
    }

    /** {@code [window][class]}. */
    public float[][] probabilities(List<float[]> windows) {
        return IntStream.range(0, windows.size())
                .parallel()
                .mapToObj(window -> {
                    int[] whole = logits(windows.get(window));
                    float[] logits = new float[whole.length];
                    for (int c = 0; c < whole.length; c++) {
                        logits[c] = Math.scalb((float) whole[c], -logitFraction);
                    }
                    return Softmax.meanOverSteps(logits, logits.length);
                })
                .toArray(float[][]::new);
    }
}
