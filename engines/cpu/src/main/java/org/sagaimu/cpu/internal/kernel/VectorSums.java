package org.sagaimu.cpu.internal.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.sagaimu.cpu.internal.kernel.Lanes.LANES;
import static org.sagaimu.cpu.internal.kernel.Lanes.SPECIES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;

/**
 * Sums over time, all in one order: each lane sums its own steps, the last vector's first, and then the even lanes and the
 * odd lanes are summed apart. The order of reduceLanes may change when the JIT compiles it, which would change the result.
 */
final class VectorSums {
    private static final FloatVector LANE_NUMBERS = FloatVector.zero(SPECIES).addIndex(1);

    private final float[] lanes = new float[LANES];

    void addRowSums(Matrix a, float[] sums) {
        if (a.isColumn()) {
            for (int r = 0; r < a.rows(); r++) {
                sums[r] += a.get(r, 0);
            }
            return;
        }
        int last = (a.columns() - 1) / LANES * LANES;
        VectorMask<Float> real = LANE_NUMBERS.lt((float) (a.columns() - last));
        for (int r = 0; r < a.rows(); r++) {
            int at = a.row(r);
            FloatVector sum = FloatVector.zero(SPECIES).blend(fromArray(SPECIES, a.data(), at + last), real);
            for (int t = 0; t < last; t += LANES) {
                sum = sum.add(fromArray(SPECIES, a.data(), at + t));
            }
            sum.intoArray(lanes, 0);
            sums[r] += sumOfLanes();
        }
    }

    void addRowDots(Matrix a, Matrix b, float[] sums) {
        if (a.isColumn()) {
            for (int r = 0; r < a.rows(); r++) {
                sums[r] += a.get(r, 0) * b.get(r, 0);
            }
            return;
        }
        int last = (a.columns() - 1) / LANES * LANES;
        VectorMask<Float> real = LANE_NUMBERS.lt((float) (a.columns() - last));
        for (int r = 0; r < a.rows(); r++) {
            int i = a.row(r);
            int j = b.row(r);
            FloatVector tail = fromArray(SPECIES, a.data(), i + last).mul(fromArray(SPECIES, b.data(), j + last));
            FloatVector sum = FloatVector.zero(SPECIES).blend(tail, real);
            for (int t = 0; t < last; t += LANES) {
                sum = fromArray(SPECIES, a.data(), i + t).fma(fromArray(SPECIES, b.data(), j + t), sum);
            }
            sum.intoArray(lanes, 0);
            sums[r] += sumOfLanes();
        }
    }

    private float sumOfLanes() {
        float even = 0;
        float odd = 0;
        for (int lane = 0; lane < LANES; lane += 2) {
            even += lanes[lane];
            odd += lanes[lane + 1];
        }
        return even + odd;
    }

    /** The sums of the vector of columns that starts at {@code n}. They last until the next call. */
    float[] columnSums(Matrix a, int n) {
        FloatVector sum = FloatVector.zero(SPECIES);
        for (int r = 0; r < a.rows(); r++) {
            sum = sum.add(fromArray(SPECIES, a.data(), a.row(r) + n));
        }
        sum.intoArray(lanes, 0);
        return lanes;
    }
}
