package org.sagaimu.cpu.internal.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.sagaimu.cpu.internal.kernel.Lanes.SPECIES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;

/** Kernels that reduce over features, each for the one vector of steps that starts at {@code t}. */
final class VectorColumns {
    private VectorColumns() {}

    /** The even and the odd rows are summed apart, because each sum waits for its own last multiply-add. */
    static void dots(Matrix a, Matrix b, float factor, Matrix dots, int t) {
        FloatVector even = FloatVector.zero(SPECIES);
        FloatVector odd = FloatVector.zero(SPECIES);
        for (int r = 1; r < a.rows(); r += 2) {
            even = fromArray(SPECIES, a.data(), a.row(r - 1) + t)
                    .fma(fromArray(SPECIES, b.data(), b.row(r - 1) + t), even);
            odd = fromArray(SPECIES, a.data(), a.row(r) + t).fma(fromArray(SPECIES, b.data(), b.row(r) + t), odd);
        }
        for (int r = a.rows() / 2 * 2; r < a.rows(); r++) {
            even = fromArray(SPECIES, a.data(), a.row(r) + t).fma(fromArray(SPECIES, b.data(), b.row(r) + t), even);
        }
        even.add(odd).mul(factor).intoArray(dots.data(), dots.offset() + t);
    }

    static void argmax(Matrix a, float[] rows, int start, int t) {
        FloatVector largest = fromArray(SPECIES, a.data(), a.offset() + t);
        FloatVector best = FloatVector.zero(SPECIES);
        for (int r = 1; r < a.rows(); r++) {
            FloatVector value = fromArray(SPECIES, a.data(), a.row(r) + t);
            VectorMask<Float> larger = largest.lt(value);
            largest = largest.blend(value, larger);
            best = best.blend((float) r, larger);
        }
        best.intoArray(rows, start + t);
    }

    static void softmaxBackward(Matrix probabilities, Matrix gradient, float scale, int t) {
        FloatVector expected = FloatVector.zero(SPECIES);
        for (int r = 0; r < gradient.rows(); r++) {
            FloatVector p = fromArray(SPECIES, probabilities.data(), probabilities.row(r) + t);
            expected = expected.add(p.mul(fromArray(SPECIES, gradient.data(), gradient.row(r) + t)));
        }
        for (int r = 0; r < gradient.rows(); r++) {
            FloatVector p = fromArray(SPECIES, probabilities.data(), probabilities.row(r) + t);
            FloatVector centred =
                    fromArray(SPECIES, gradient.data(), gradient.row(r) + t).sub(expected);
            centred.mul(p).mul(scale).intoArray(gradient.data(), gradient.row(r) + t);
        }
    }

    static void standardise(Matrix x, float epsilon, Matrix standard, Matrix inverseDeviation, int t) {
        FloatVector sum = FloatVector.zero(SPECIES);
        for (int r = 0; r < x.rows(); r++) {
            sum = sum.add(fromArray(SPECIES, x.data(), x.row(r) + t));
        }
        FloatVector mean = sum.div((float) x.rows());
        FloatVector squares = FloatVector.zero(SPECIES);
        for (int r = 0; r < x.rows(); r++) {
            FloatVector centred = fromArray(SPECIES, x.data(), x.row(r) + t).sub(mean);
            squares = squares.add(centred.mul(centred));
        }
        FloatVector inverse = broadcast(SPECIES, 1f)
                .div(squares.div((float) x.rows()).add(epsilon).sqrt());
        inverse.intoArray(inverseDeviation.data(), inverseDeviation.offset() + t);
        for (int r = 0; r < x.rows(); r++) {
            FloatVector centred = fromArray(SPECIES, x.data(), x.row(r) + t).sub(mean);
            centred.mul(inverse).intoArray(standard.data(), standard.row(r) + t);
        }
    }

    static void layerNormBackward(
            Matrix dy, float[] gamma, Matrix standard, Matrix inverseDeviation, Matrix dx, int t) {
        FloatVector sum = FloatVector.zero(SPECIES);
        FloatVector dot = FloatVector.zero(SPECIES);
        for (int r = 0; r < dy.rows(); r++) {
            FloatVector scaled = fromArray(SPECIES, dy.data(), dy.row(r) + t).mul(gamma[r]);
            sum = sum.add(scaled);
            dot = scaled.fma(fromArray(SPECIES, standard.data(), standard.row(r) + t), dot);
        }
        FloatVector meanSum = sum.div((float) dy.rows());
        FloatVector meanDot = dot.div((float) dy.rows());
        FloatVector inverse = fromArray(SPECIES, inverseDeviation.data(), inverseDeviation.offset() + t);
        for (int r = 0; r < dy.rows(); r++) {
            FloatVector scaled = fromArray(SPECIES, dy.data(), dy.row(r) + t).mul(gamma[r]);
            FloatVector shared =
                    fromArray(SPECIES, standard.data(), standard.row(r) + t).fma(meanDot, meanSum);
            int at = dx.row(r) + t;
            scaled.sub(shared).fma(inverse, fromArray(SPECIES, dx.data(), at)).intoArray(dx.data(), at);
        }
    }
}
