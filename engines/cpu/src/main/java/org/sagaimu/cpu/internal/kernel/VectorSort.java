package org.sagaimu.cpu.internal.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.sagaimu.cpu.internal.kernel.Lanes.LANES;
import static org.sagaimu.cpu.internal.kernel.Lanes.SPECIES;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;

/** Sorts a vector of columns at once by a sorting network, whose comparisons do not depend on the values. */
final class VectorSort {
    private int rows;
    private int stride;
    private int[] ranks = {};
    /** The starts of the rows to compare, in pairs. */
    private int[] network = {};

    void selectInColumns(Matrix a, int[] wanted) {
        if (rows != a.rows() || stride != a.stride() || !Arrays.equals(ranks, wanted)) {
            rows = a.rows();
            stride = a.stride();
            ranks = wanted.clone();
            network = Arrays.stream(pruned(mergeExchange(rows), ranks))
                    .map(row -> row * stride)
                    .toArray();
        }
        reorderNegatives(a);
        for (int n = 0; n < a.columns(); n += LANES) {
            exchange(network, a.data(), a.offset() + n);
        }
        reorderNegatives(a);
    }

    /**
     * Makes the values' bits sort as integers, whose minimum and maximum take one instruction each. Doing it again undoes it.
     */
    private static void reorderNegatives(Matrix a) {
        for (int i = a.offset(), end = a.row(a.rows()); i < end; i += LANES) {
            IntVector bits = fromArray(SPECIES, a.data(), i).reinterpretAsInts();
            IntVector flipped =
                    bits.lanewise(VectorOperators.ASHR, Integer.SIZE - 1).and(Integer.MAX_VALUE);
            bits.lanewise(VectorOperators.XOR, flipped).reinterpretAsFloats().intoArray(a.data(), i);
        }
    }

    private static void exchange(int[] network, float[] data, int first) {
        for (int pair = 0; pair < network.length; pair += 2) {
            int lower = first + network[pair];
            int upper = first + network[pair + 1];
            IntVector a = fromArray(SPECIES, data, lower).reinterpretAsInts();
            IntVector b = fromArray(SPECIES, data, upper).reinterpretAsInts();
            a.min(b).reinterpretAsFloats().intoArray(data, lower);
            a.max(b).reinterpretAsFloats().intoArray(data, upper);
        }
    }

    /** The comparisons that the {@code ranks} depend on. */
    private static int[] pruned(int[] network, int[] ranks) {
        BitSet needed = new BitSet();
        Arrays.stream(ranks).forEach(needed::set);
        int[] kept = new int[network.length];
        int first = kept.length;
        for (int pair = network.length - 2; pair >= 0; pair -= 2) {
            if (needed.get(network[pair]) || needed.get(network[pair + 1])) {
                needed.set(network[pair]);
                needed.set(network[pair + 1]);
                first -= 2;
                System.arraycopy(network, pair, kept, first, 2);
            }
        }
        return Arrays.copyOfRange(kept, first, kept.length);
    }

    /** Batcher's network for any size (Knuth, The Art of Computer Programming, algorithm 5.2.2 M). */
    private static int[] mergeExchange(int size) {
        IntStream.Builder pairs = IntStream.builder();
        int top = Integer.highestOneBit(size - 1);
        for (int p = top; p > 0; p /= 2) {
            for (int q = top, r = 0, distance = p; distance > 0; distance = q - p, q /= 2, r = p) {
                for (int i = 0; i + distance < size; i++) {
                    if ((i & p) == r) {
                        pairs.add(i).add(i + distance);
                    }
                }
            }
        }
        return pairs.build().toArray();
    }
}
