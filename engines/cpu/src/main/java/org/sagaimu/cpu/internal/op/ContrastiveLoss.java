package org.sagaimu.cpu.internal.op;

import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.engine.Loss;

/** NT-Xent over the outputs of a whole batch. Negatives come from the same group; without groups, all share one. */
final class ContrastiveLoss implements CoupledLoss {
    private final Kernels kernels;
    private final float inverseTemperature;
    private final boolean grouped;
    private final float[][] outputs;
    private final int[] groups;
    private final float[] inverseLengths;
    private final Matrix units;
    private final Matrix unitsByFeature;
    private final Matrix pairs;
    private final Matrix pairsTransposed;
    private final Matrix unitGradients;

    ContrastiveLoss(double temperature, boolean grouped, int examples, int features, Kernels kernels) {
        if (examples % 2 != 0) {
            throw new IllegalArgumentException("a contrastive batch holds pairs, not " + examples + " examples");
        }
        this.kernels = kernels;
        inverseTemperature = (float) (1 / temperature);
        this.grouped = grouped;
        groups = new int[examples];
        outputs = new float[examples][features];
        inverseLengths = new float[examples];
        units = kernels.allocate(examples, features);
        unitsByFeature = kernels.allocate(features, examples);
        pairs = kernels.allocate(examples, examples);
        pairsTransposed = kernels.allocate(examples, examples);
        unitGradients = kernels.allocate(examples, features);
    }

    @Override
    public float[][] outputs() {
        return outputs;
    }

    @Override
    public void setTarget(int example, float[] target) {
        groups[example] = grouped ? (int) target[0] : 0;
    }

    @Override
    public double evaluate() {
        normalise();
        kernels.product(unitsByFeature, unitsByFeature, pairs);
        for (int i = 0; i < outputs.length; i++) {
            for (int j = 0; j < outputs.length; j++) {
                if (i == j || groups[i | 1] != groups[j | 1]) {
                    pairs.set(i, j, Float.NEGATIVE_INFINITY);
                }
            }
        }
        kernels.softmax(pairs, inverseTemperature);
        double loss = 0;
        for (int i = 0; i < outputs.length; i++) {
            loss -= Math.log(pairs.get(i ^ 1, i));
            pairs.add(i ^ 1, i, -1);
        }
        // Each similarity counts twice: once for each of its two examples as the anchor.
        kernels.transpose(pairs, pairsTransposed);
        kernels.add(pairs, pairsTransposed, pairs);
        kernels.product(pairs, units, unitGradients);
        return loss;
    }

    private void normalise() {
        for (int i = 0; i < outputs.length; i++) {
            double squares = Loss.Contrastive.EPSILON;
            for (float value : outputs[i]) {
                squares += value * value;
            }
            inverseLengths[i] = (float) (1 / Math.sqrt(squares));
            for (int feature = 0; feature < units.columns(); feature++) {
                units.set(i, feature, outputs[i][feature] * inverseLengths[i]);
            }
        }
        kernels.transpose(units, unitsByFeature);
    }

    @Override
    public void gradient(int example, float[] dy) {
        float along = 0;
        for (int feature = 0; feature < dy.length; feature++) {
            along += unitGradients.get(example, feature) * units.get(example, feature);
        }
        for (int feature = 0; feature < dy.length; feature++) {
            float across = unitGradients.get(example, feature) - along * units.get(example, feature);
            dy[feature] = across * inverseLengths[example] * inverseTemperature;
        }
    }
}
