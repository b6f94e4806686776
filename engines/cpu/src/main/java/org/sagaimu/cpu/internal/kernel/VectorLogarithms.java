package org.sagaimu.cpu.internal.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.sagaimu.cpu.internal.kernel.Lanes.LANES;
import static org.sagaimu.cpu.internal.kernel.Lanes.SPECIES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;

/** The kernels that are built on a series for the logarithm. The Vector API's own changes its bits when the JIT compiles it. */
final class VectorLogarithms {
    private static final int FRACTION_BITS = 23;
    private static final int ROOT_OF_A_HALF = Float.floatToRawIntBits((float) Math.sqrt(0.5));
    /** A small integer that is added to this number's bits is added to its value. */
    private static final float CONVERTER = 0x1.8p23f;

    private static final int CONVERTER_BITS = Float.floatToRawIntBits(CONVERTER);

    private static final FloatVector ONE = broadcast(SPECIES, 1f);
    private static final FloatVector LN_2 = broadcast(SPECIES, (float) Math.log(2));
    // log((1 + s) / (1 - s)) = 2 (s + s^3 / 3 + s^5 / 5 + ...), and |s| is under 0.18.
    private static final FloatVector C1 = broadcast(SPECIES, 2f);
    private static final FloatVector C3 = broadcast(SPECIES, 2f / 3);
    private static final FloatVector C5 = broadcast(SPECIES, 2f / 5);
    private static final FloatVector C7 = broadcast(SPECIES, 2f / 7);

    private VectorLogarithms() {}

    /** For positive values. What is not finite becomes NaN. */
    static void log(float[] values, int start, int count) {
        for (int i = start; i < start + count; i += LANES) {
            FloatVector x = fromArray(SPECIES, values, i);
            IntVector bits = x.reinterpretAsInts();
            IntVector exponent = bits.sub(ROOT_OF_A_HALF).lanewise(VectorOperators.ASHR, FRACTION_BITS);
            FloatVector fraction = bits.sub(exponent.lanewise(VectorOperators.LSHL, FRACTION_BITS))
                    .reinterpretAsFloats();
            FloatVector s = fraction.sub(ONE).div(fraction.add(ONE));
            FloatVector square = s.mul(s);
            FloatVector series =
                    square.fma(C7, C5).fma(square, C3).fma(square, C1).fma(s, x.sub(x));
            exponent.add(CONVERTER_BITS)
                    .reinterpretAsFloats()
                    .sub(CONVERTER)
                    .fma(LN_2, series)
                    .intoArray(values, i);
        }
    }

    static void asinh(Matrix x, float gain, Matrix y) {
        int size = x.span();
        for (int i = 0; i < size; i += LANES) {
            FloatVector magnitude =
                    fromArray(SPECIES, x.data(), x.offset() + i).mul(gain).abs();
            magnitude.fma(magnitude, ONE).sqrt().add(magnitude).intoArray(y.data(), y.offset() + i);
        }
        log(y.data(), y.offset(), size);
        copySigns(x, gain, y);
    }

    private static void copySigns(Matrix x, float gain, Matrix y) {
        int size = x.span();
        for (int i = 0; i < size; i += LANES) {
            IntVector sign = fromArray(SPECIES, x.data(), x.offset() + i)
                    .mul(gain)
                    .reinterpretAsInts()
                    .and(Integer.MIN_VALUE);
            fromArray(SPECIES, y.data(), y.offset() + i)
                    .reinterpretAsInts()
                    .or(sign)
                    .reinterpretAsFloats()
                    .intoArray(y.data(), y.offset() + i);
        }
    }
}
