package org.sagaimu.cpu.internal.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.sagaimu.cpu.internal.kernel.Lanes.LANES;
import static org.sagaimu.cpu.internal.kernel.Lanes.SPECIES;

import java.util.stream.IntStream;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * Transposes square blocks of a vector's width by Eklundh's exchanges, up to two of them in one pass. All are on the
 * machine's own vectors, because a second width in one JVM makes Java 17 box every vector.
 */
final class VectorTranspose {

    private static final VectorSpecies<Integer> BITS = SPECIES.withLanes(int.class);

    /**
     * Exchanges values between two rows and lanes {@code distance} apart. It selects bits, which takes Java 17 one
     * instruction where a blend takes two.
     */
    private record Exchange(VectorShuffle<Integer> swap, IntVector upper) {
        static Exchange at(int distance) {
            int[] upper = IntStream.range(0, LANES)
                    .map(lane -> (lane & distance) == 0 ? 0 : -1)
                    .toArray();
            return new Exchange(
                    VectorShuffle.fromOp(BITS, lane -> (lane ^ distance) % LANES), IntVector.fromArray(BITS, upper, 0));
        }
    }

    private static final Exchange[] EXCHANGES = {Exchange.at(1), Exchange.at(2), Exchange.at(4), Exchange.at(8)};

    private VectorTranspose() {}

    static void transpose(Matrix source, Matrix target) {
        if (source.isColumn() || target.isColumn() || LANES > 16) {
            byValue(source, target);
            return;
        }
        int in = source.stride();
        int out = target.stride();
        // A band of blocks runs along the longer side, so that the inner loops are long.
        boolean wide = source.columns() >= source.rows();
        int blocks = (Math.max(source.rows(), source.columns()) + LANES - 1) / LANES;
        int inBlocks = LANES * (wide ? 1 : in);
        int outBlocks = LANES * (wide ? out : 1);
        float[] data = target.data();
        for (int band = 0; band < Math.min(source.rows(), source.columns()); band += LANES) {
            int from = source.offset() + band * (wide ? in : 1);
            int to = target.offset() + band * (wide ? 1 : out);
            for (int row = 0; row < LANES; row += 4) {
                fourRows(0, source.data(), from + row * in, in, inBlocks, data, to + row * out, out, outBlocks, blocks);
            }
            for (int row = 0, at = to; row < 4; row++, at += out) {
                if (LANES == 16) {
                    fourRows(2, data, at, 4 * out, outBlocks, data, at, 4 * out, outBlocks, blocks);
                } else if (LANES == 8) {
                    twoRows(data, at, 4 * out, outBlocks, blocks);
                }
            }
        }
    }

    /** Applies the exchange at distance four to two rows of each block along a band, in place. */
    private static void twoRows(float[] data, int first, int rowStep, int blockStep, int blocks) {
        VectorShuffle<Integer> swap = EXCHANGES[2].swap;
        IntVector upper = EXCHANGES[2].upper;
        for (int block = 0, at = first; block < blocks; block++, at += blockStep) {
            IntVector a = fromArray(SPECIES, data, at).reinterpretAsInts();
            IntVector b = fromArray(SPECIES, data, at + rowStep).reinterpretAsInts();
            a.bitwiseBlend(b.rearrange(swap), upper).reinterpretAsFloats().intoArray(data, at);
            a.rearrange(swap).bitwiseBlend(b, upper).reinterpretAsFloats().intoArray(data, at + rowStep);
        }
    }

    /** Applies two exchanges to four rows of each block along a band. Each side has its steps between rows and blocks. */
    private static void fourRows(
            int exchange,
            float[] in,
            int from,
            int inRows,
            int inBlocks,
            float[] out,
            int to,
            int outRows,
            int outBlocks,
            int blocks) {
        VectorShuffle<Integer> near = EXCHANGES[exchange].swap;
        VectorShuffle<Integer> far = EXCHANGES[exchange + 1].swap;
        IntVector nearUpper = EXCHANGES[exchange].upper;
        IntVector farUpper = EXCHANGES[exchange + 1].upper;
        for (int block = 0, i = from, o = to; block < blocks; block++, i += inBlocks, o += outBlocks) {
            IntVector a = fromArray(SPECIES, in, i).reinterpretAsInts();
            IntVector b = fromArray(SPECIES, in, i + inRows).reinterpretAsInts();
            IntVector c = fromArray(SPECIES, in, i + 2 * inRows).reinterpretAsInts();
            IntVector d = fromArray(SPECIES, in, i + 3 * inRows).reinterpretAsInts();
            IntVector lowerAb = a.bitwiseBlend(b.rearrange(near), nearUpper);
            IntVector upperAb = a.rearrange(near).bitwiseBlend(b, nearUpper);
            IntVector lowerCd = c.bitwiseBlend(d.rearrange(near), nearUpper);
            IntVector upperCd = c.rearrange(near).bitwiseBlend(d, nearUpper);
            IntVector first = lowerAb.bitwiseBlend(lowerCd.rearrange(far), farUpper);
            IntVector second = upperAb.bitwiseBlend(upperCd.rearrange(far), farUpper);
            IntVector third = lowerAb.rearrange(far).bitwiseBlend(lowerCd, farUpper);
            IntVector fourth = upperAb.rearrange(far).bitwiseBlend(upperCd, farUpper);
            first.reinterpretAsFloats().intoArray(out, o);
            second.reinterpretAsFloats().intoArray(out, o + outRows);
            third.reinterpretAsFloats().intoArray(out, o + 2 * outRows);
            fourth.reinterpretAsFloats().intoArray(out, o + 3 * outRows);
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
