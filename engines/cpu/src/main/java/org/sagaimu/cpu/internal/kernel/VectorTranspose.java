package org.sagaimu.cpu.internal.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.sagaimu.cpu.internal.kernel.Lanes.LANES;
import static org.sagaimu.cpu.internal.kernel.Lanes.SPECIES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;

/**
 * Transposes square blocks of a vector's width by Eklundh's exchanges, up to two of them in one pass. All are on the
 * machine's own vectors, because a second width in one JVM makes Java 17 box every vector.
 */
final class VectorTranspose {

    /** Exchanges values between two rows and lanes {@code distance} apart. */
    private record Exchange(VectorShuffle<Float> swap, VectorMask<Float> upper) {
        static Exchange at(int distance) {
            boolean[] upper = new boolean[LANES];
            for (int lane = 0; lane < LANES; lane++) {
                upper[lane] = (lane & distance) != 0;
            }
            return new Exchange(
                    VectorShuffle.fromOp(SPECIES, lane -> (lane ^ distance) % LANES),
                    VectorMask.fromArray(SPECIES, upper, 0));
        }
    }

    private static final Exchange[] EXCHANGES = {Exchange.at(1), Exchange.at(2), Exchange.at(4), Exchange.at(8)};

    private VectorTranspose() {}

    static void transpose(Matrix source, Matrix target) {
        if (source.isColumn() || target.isColumn() || LANES > 16) {
            byValue(source, target);
            return;
        }
        int blocks = (source.columns() + LANES - 1) / LANES;
        int down = target.stride();
        for (int row = 0; row < source.rows(); row += LANES) {
            for (int group = 0; group < LANES; group += 4) {
                fourRows(
                        0,
                        source.data(),
                        source.row(row + group),
                        source.stride(),
                        LANES,
                        target,
                        target.row(group) + row,
                        down,
                        blocks);
            }
            for (int group = 0; group < 4; group++) {
                int first = target.row(group) + row;
                if (LANES == 16) {
                    fourRows(2, target.data(), first, 4 * down, LANES * down, target, first, 4 * down, blocks);
                } else if (LANES == 8) {
                    twoRows(target.data(), first, down, blocks);
                }
            }
        }
    }

    /** Applies the exchange at distance four, in place. */
    private static void twoRows(float[] data, int first, int down, int blocks) {
        VectorShuffle<Float> swap = EXCHANGES[2].swap;
        VectorMask<Float> upper = EXCHANGES[2].upper;
        for (int block = 0, at = first; block < blocks; block++, at += LANES * down) {
            FloatVector a = fromArray(SPECIES, data, at);
            FloatVector b = fromArray(SPECIES, data, at + 4 * down);
            a.blend(b.rearrange(swap), upper).intoArray(data, at);
            a.rearrange(swap).blend(b, upper).intoArray(data, at + 4 * down);
        }
    }

    /** Applies two exchanges to four rows of each block along a band of the source. */
    private static void fourRows(
            int exchange,
            float[] in,
            int from,
            int inRows,
            int inBlocks,
            Matrix target,
            int to,
            int outRows,
            int blocks) {
        VectorShuffle<Float> near = EXCHANGES[exchange].swap;
        VectorShuffle<Float> far = EXCHANGES[exchange + 1].swap;
        VectorMask<Float> nearUpper = EXCHANGES[exchange].upper;
        VectorMask<Float> farUpper = EXCHANGES[exchange + 1].upper;
        float[] out = target.data();
        for (int block = 0, i = from, o = to; block < blocks; block++, i += inBlocks, o += LANES * target.stride()) {
            FloatVector a = fromArray(SPECIES, in, i);
            FloatVector b = fromArray(SPECIES, in, i + inRows);
            FloatVector c = fromArray(SPECIES, in, i + 2 * inRows);
            FloatVector d = fromArray(SPECIES, in, i + 3 * inRows);
            FloatVector lowerAb = a.blend(b.rearrange(near), nearUpper);
            FloatVector upperAb = a.rearrange(near).blend(b, nearUpper);
            FloatVector lowerCd = c.blend(d.rearrange(near), nearUpper);
            FloatVector upperCd = c.rearrange(near).blend(d, nearUpper);
            lowerAb.blend(lowerCd.rearrange(far), farUpper).intoArray(out, o);
            upperAb.blend(upperCd.rearrange(far), farUpper).intoArray(out, o + outRows);
            lowerAb.rearrange(far).blend(lowerCd, farUpper).intoArray(out, o + 2 * outRows);
            upperAb.rearrange(far).blend(upperCd, farUpper).intoArray(out, o + 3 * outRows);
        }
    }

    private static void byValue(Matrix source, Matrix target) {
        for (int column = 0; column < source.columns(); column++) {
            for (int row = 0; row < source.rows(); row++) {
                target.set(column, row, source.get(row, column));
            }
        }
    }
}
