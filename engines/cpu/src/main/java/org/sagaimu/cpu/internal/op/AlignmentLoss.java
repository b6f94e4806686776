package org.sagaimu.cpu.internal.op;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sagaimu.nn.internal.engine.Loss;

/** {@link Loss.Alignment} in plain loops: it takes a thousandth of the time of a training step. */
final class AlignmentLoss implements CoupledLoss {
    private final Loss.Alignment loss;
    private final int width;
    private final float[][] outputs;
    private final float[][] gradients;
    private final double[][] cosines;
    private final double[][] logits;
    private final double[][] logitGradients;

    AlignmentLoss(Loss.Alignment loss, int examples, int features) {
        this.loss = loss;
        width = features / 2 - 1;
        outputs = new float[examples][features];
        gradients = new float[examples][features];
        int pairs = (examples - 1) / loss.every() + 1;
        cosines = new double[pairs][pairs];
        logits = new double[pairs][pairs];
        logitGradients = new double[pairs][pairs];
    }

    @Override
    public float[][] outputs() {
        return outputs;
    }

    @Override
    public double evaluate() {
        double[] uLengths = lengths(0);
        double[] vLengths = lengths(width);
        for (int i = 0; i < logits.length; i++) {
            Arrays.fill(logitGradients[i], 0);
            Arrays.fill(gradients[i * loss.every()], 0);
            for (int j = 0; j < logits.length; j++) {
                cosines[i][j] = dot(output(i), 0, output(j), width) / (uLengths[i] * vLengths[j]);
                logits[i][j] = scale(i) * cosines[i][j] + Loss.Alignment.FIRST_BIAS + output(i)[2 * width + 1];
            }
        }
        double sum = loss.sigmoid() ? sigmoid() : softmax(true) + softmax(false);
        for (int i = 0; i < logits.length; i++) {
            for (int j = 0; j < logits.length; j++) {
                backward(i, j, uLengths[i], vLengths[j]);
            }
        }
        return sum;
    }

    private double sigmoid() {
        double sum = 0;
        for (int i = 0; i < logits.length; i++) {
            for (int j = 0; j < logits.length; j++) {
                double sign = i == j ? 1 : -1;
                double margin = sign * logits[i][j];
                sum += Math.max(-margin, 0) + Math.log1p(Math.exp(-Math.abs(margin)));
                logitGradients[i][j] = -sign / (1 + Math.exp(margin));
            }
        }
        return sum;
    }

    /** Half the cross-entropy along the rows, or along the columns. */
    private double softmax(boolean rows) {
        double sum = 0;
        for (int i = 0; i < logits.length; i++) {
            int own = i;
            double[] line = rows
                    ? logits[i]
                    : Arrays.stream(logits).mapToDouble(row -> row[own]).toArray();
            double max = Arrays.stream(line).max().orElseThrow();
            double logSum = max
                    + Math.log(Arrays.stream(line)
                            .map(logit -> Math.exp(logit - max))
                            .sum());
            sum += (logSum - line[i]) / 2;
            for (int j = 0; j < line.length; j++) {
                logitGradients[rows ? i : j][rows ? j : i] += (Math.exp(line[j] - logSum) - (i == j ? 1 : 0)) / 2;
            }
        }
        return sum;
    }

    private void backward(int i, int j, double uLength, double vLength) {
        float[] du = gradients[i * loss.every()];
        float[] dv = gradients[j * loss.every()];
        double dCosine = logitGradients[i][j] * scale(i);
        du[2 * width] += (float) (dCosine * cosines[i][j]);
        du[2 * width + 1] += (float) logitGradients[i][j];
        for (int k = 0; k < width; k++) {
            double u = output(i)[k] / uLength;
            double v = output(j)[width + k] / vLength;
            du[k] += (float) (dCosine * (v - cosines[i][j] * u) / uLength);
            dv[width + k] += (float) (dCosine * (u - cosines[i][j] * v) / vLength);
        }
    }

    private float[] output(int pair) {
        return outputs[pair * loss.every()];
    }

    private double scale(int pair) {
        return Loss.Alignment.FIRST_SCALE * Math.exp(output(pair)[2 * width]);
    }

    private double[] lengths(int first) {
        return IntStream.range(0, logits.length)
                .mapToDouble(i -> Math.sqrt(dot(output(i), first, output(i), first) + Loss.Contrastive.EPSILON))
                .toArray();
    }

    private double dot(float[] a, int aFirst, float[] b, int bFirst) {
        double sum = 0;
        for (int k = 0; k < width; k++) {
            sum += a[aFirst + k] * b[bFirst + k];
        }
        return sum;
    }

    @Override
    public void gradient(int example, float[] dy) {
        System.arraycopy(gradients[example], 0, dy, 0, dy.length);
    }
}
