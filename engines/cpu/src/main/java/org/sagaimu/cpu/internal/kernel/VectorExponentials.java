package org.sagaimu.cpu.internal.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.sagaimu.cpu.internal.kernel.Lanes.LANES;
import static org.sagaimu.cpu.internal.kernel.Lanes.SPECIES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;

/** The kernels that are built on a polynomial exponential. */
final class VectorExponentials {
    private static final float LOG2_E = (float) (1 / Math.log(2));

    /** Adding 1.5 * 2^23 rounds a float to an integer and leaves it in the low bits, here with the exponent's bias. */
    private static final float ROUNDER = 0x1.8p23f + 127;

    /** Smaller results are raised to 2^-60, so that their products never become subnormal, which is slow. */
    private static final float MIN_EXPONENT = -60;

    // 2^f on [-1/2, 1/2], by least squares at Chebyshev points: the relative error is under 2e-7.
    private static final FloatVector C1 = broadcast(SPECIES, 0.6931469f);
    private static final FloatVector C2 = broadcast(SPECIES, 0.24022238f);
    private static final FloatVector C3 = broadcast(SPECIES, 0.05550893f);
    private static final FloatVector C4 = broadcast(SPECIES, 0.009671698f);
    private static final FloatVector C5 = broadcast(SPECIES, 0.0013218672f);

    private static final FloatVector ONE = broadcast(SPECIES, 1f);
    private static final FloatVector P = broadcast(SPECIES, NormalTail.P);
    private static final FloatVector B1 = broadcast(SPECIES, NormalTail.B1);
    private static final FloatVector B2 = broadcast(SPECIES, NormalTail.B2);
    private static final FloatVector B3 = broadcast(SPECIES, NormalTail.B3);
    private static final FloatVector B4 = broadcast(SPECIES, NormalTail.B4);
    private static final FloatVector B5 = broadcast(SPECIES, NormalTail.B5);

    private VectorExponentials() {}

    /** {@code 2^x} for {@code x <= 0}. A blend stands in for max, whose rules for NaN make it slow on x86. */
    private static FloatVector exp2(FloatVector exponent) {
        FloatVector x = exponent.blend(MIN_EXPONENT, exponent.lt(MIN_EXPONENT));
        FloatVector rounded = x.add(ROUNDER);
        FloatVector f = x.sub(rounded.sub(ROUNDER));
        FloatVector power =
                rounded.reinterpretAsInts().lanewise(VectorOperators.LSHL, 23).reinterpretAsFloats();
        return f.fma(C5, C4).fma(f, C3).fma(f, C2).fma(f, C1).fma(f, ONE).mul(power);
    }

    static void softmax(Matrix scores, float scale) {
        for (int t = 0; t < scores.columns(); t += LANES) {
            softmaxColumns(scores, scores.offset() + t, scale * LOG2_E);
        }
    }

    private static void softmaxColumns(Matrix scores, int first, float scale) {
        float[] data = scores.data();
        int rows = scores.rows();
        int stride = scores.stride();
        FloatVector max = fromArray(SPECIES, data, first + (rows - 1) * stride);
        // Rows are compared in pairs first, which halves the chain of dependent comparisons.
        for (int r = 0, at = first; r < rows - 1; r += 2, at += 2 * stride) {
            FloatVector even = fromArray(SPECIES, data, at);
            FloatVector odd = fromArray(SPECIES, data, at + stride);
            FloatVector larger = even.blend(odd, even.lt(odd));
            max = max.blend(larger, max.lt(larger));
        }
        FloatVector sum = FloatVector.zero(SPECIES);
        for (int r = 0, at = first; r < rows; r++, at += stride) {
            FloatVector weight = exp2(fromArray(SPECIES, data, at).sub(max).mul(scale));
            weight.intoArray(scores.data(), at);
            sum = sum.add(weight);
        }
        FloatVector inverse = ONE.div(sum);
        for (int r = 0, at = first; r < rows; r++, at += stride) {
            fromArray(SPECIES, data, at).mul(inverse).intoArray(scores.data(), at);
        }
    }

    static void gelu(Matrix x, Matrix y, Matrix slope) {
        int size = x.span();
        for (int i = 0; i < size; i += LANES) {
            FloatVector value = fromArray(SPECIES, x.data(), x.offset() + i);
            FloatVector density = exp2(value.mul(value).mul(-0.5f * LOG2_E)).mul(NormalTail.PEAK);
            FloatVector t = ONE.div(value.abs().fma(P, ONE));
            FloatVector tail = t.fma(B5, B4).fma(t, B3).fma(t, B2).fma(t, B1).mul(t.mul(density));
            FloatVector below = ONE.sub(tail).blend(tail, value.lt(0));
            value.mul(below).intoArray(y.data(), y.offset() + i);
            value.fma(density, below).intoArray(slope.data(), slope.offset() + i);
        }
    }

    static void sigmoid(float[] values, int start, int count) {
        for (int i = start; i < start + count; i += LANES) {
            FloatVector value = fromArray(SPECIES, values, i);
            FloatVector decay = exp2(value.abs().mul(-LOG2_E));
            ONE.blend(decay, value.lt(0)).div(decay.add(1)).intoArray(values, i);
        }
    }
}
