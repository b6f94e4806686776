package org.sagaimu.deploy.internal.fixed;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Shape;

/** One step of a fixed-point network, in integers. Values are {@code [feature][time]}. The generated C does the same. */
public sealed interface Step {
    List<Node> inputs();

    Node output();

    int[] run(List<int[]> inputs, Precision precision);

    /**
     * A convolution or a dense layer, with its pooling and its ReLU.
     *
     * @param biasShift how many fractional bits the biases lack, against the sums
     * @param shift how many the output lacks
     */
    record Filter(
            Layer.Convolution layer,
            Node input,
            Node output,
            int[] weights,
            int[] biases,
            int biasShift,
            int shift,
            int pool,
            boolean relu)
            implements Step {
        @Override
        public List<Node> inputs() {
            return List.of(input);
        }

        @Override
        public int[] run(List<int[]> inputs, Precision precision) {
            int steps = output.shape().steps();
            int[] y = new int[output.shape().size()];
            long[] sums = new long[steps * pool];
            for (int feature = 0; feature < biases.length; feature++) {
                Arrays.fill(sums, (long) biases[feature] << biasShift);
                accumulate(feature, inputs.get(0), sums);
                for (int t = 0; t < steps; t++) {
                    long largest = relu ? 0 : Long.MIN_VALUE;
                    for (int i = t * pool; i < (t + 1) * pool; i++) {
                        largest = Math.max(largest, sums[i]);
                    }
                    y[feature * steps + t] = precision.narrow(largest, shift);
                }
            }
            return y;
        }

        private void accumulate(int feature, int[] x, long[] sums) {
            Shape in = input.shape();
            int stride = layer.stride();
            for (int tap = 0; tap < layer.kernel(); tap++) {
                int reach = tap * layer.dilation() - layer.padding();
                int first = Math.max(0, -Math.floorDiv(reach, stride));
                int end = Math.min(sums.length, Math.floorDiv(in.steps() - 1 - reach, stride) + 1);
                for (int channel = 0; channel < in.features(); channel++) {
                    int weight = weights[(feature * in.features() + channel) * layer.kernel() + tap];
                    int row = channel * in.steps() + reach;
                    for (int t = first; t < end; t++) {
                        sums[t] += (long) weight * x[row + t * stride];
                    }
                }
            }
        }
    }

    /** The sum of two values, each first shifted to the fractional bits of the finer one. */
    record Sum(List<Node> inputs, Node output, int firstShift, int secondShift, int shift, boolean relu)
            implements Step {
        @Override
        public int[] run(List<int[]> inputs, Precision precision) {
            int[] y = new int[output.shape().size()];
            for (int i = 0; i < y.length; i++) {
                long sum = ((long) inputs.get(0)[i] << firstShift) + ((long) inputs.get(1)[i] << secondShift);
                y[i] = precision.narrow(relu ? Math.max(0, sum) : sum, shift);
            }
            return y;
        }
    }

    /** The largest value over time, or the mean rounded towards zero. The fractional bits stay. */
    record Pool(List<Node> inputs, Node output, boolean largest) implements Step {
        @Override
        public int[] run(List<int[]> inputs, Precision precision) {
            int[] x = inputs.get(0);
            int steps = x.length / output.shape().features();
            return IntStream.range(0, output.shape().features())
                    .mapToObj(feature -> Arrays.stream(x, feature * steps, (feature + 1) * steps)
                            .summaryStatistics())
                    .mapToInt(row -> largest ? row.getMax() : (int) (row.getSum() / steps))
                    .toArray();
        }
    }
}
