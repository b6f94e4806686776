package org.sagaimu.downstream.internal.neural;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.sagaimu.downstream.internal.Softmax;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Parameter;
import org.sagaimu.nn.internal.graph.Tensor;

/** Temperature scaling (Guo et al. 2017): one number divides all logits, which changes no predicted class. */
public record Temperature(double value) {
    /** The logarithm of the temperature lies within this of zero. */
    private static final double RANGE = 2.5;

    /** Of its normal prior. A few dozen predictions, by models with fewer labels than the final one, should move it little. */
    private static final double PRIOR_DEVIATION = 0.3;

    /**
     * The most probable temperature, given predictions for windows that were not trained on. The targets are smoothed as
     * Platt (1999) does, so that a few predictions that are all right do not lead to certainty.
     */
    public static Temperature fit(Predictions heldOut) {
        int count = heldOut.labels().length;
        double smoothing = 1.0 / (count + 2);
        UnivariateObjectiveFunction loss = new UnivariateObjectiveFunction(log -> {
            float[][] scaled = new Temperature(Math.exp(log)).apply(heldOut).probabilities();
            double sum = log * log / (2 * PRIOR_DEVIATION * PRIOR_DEVIATION);
            for (int i = 0; i < count; i++) {
                for (int label = 0; label < scaled[i].length; label++) {
                    double target = smoothing / scaled[i].length + (label == heldOut.labels()[i] ? 1 - smoothing : 0);
                    sum -= target * Math.log(scaled[i][label] + Float.MIN_NORMAL);
                }
            }
            return sum;
        });
        return new Temperature(Math.exp(new BrentOptimizer(1e-3, 1e-3)
                .optimize(loss, GoalType.MINIMIZE, new SearchInterval(-RANGE, RANGE), new MaxEval(200))
                .getPoint()));
    }

    /** The predictions that the scaled logits would have given. */
    public Predictions apply(Predictions predictions) {
        float[][] scaled = Arrays.stream(predictions.probabilities())
                .map(probabilities -> {
                    float[] logits = new float[probabilities.length];
                    IntStream.range(0, logits.length)
                            .forEach(label -> logits[label] =
                                    (float) (Math.log(probabilities[label] + Float.MIN_NORMAL) / value));
                    return Softmax.meanOverSteps(logits, logits.length);
                })
                .toArray(float[][]::new);
        return new Predictions(
                predictions.classes(),
                predictions.labels(),
                scaled,
                predictions.classesAreUsers(),
                predictions.frames());
    }

    /** Divides the weights of the linear layer that gives a network's logits, so that every export is calibrated too. */
    public Network apply(Network network) {
        Map<String, Tensor> tensors = network.tensors();
        for (Parameter parameter : network.graph().output(Outputs.LOGITS).parameters()) {
            float[] values =
                    Objects.requireNonNull(tensors.get(parameter.name())).values();
            IntStream.range(0, values.length).forEach(i -> values[i] /= (float) value);
        }
        return Network.of(network.graph(), tensors);
    }
}
