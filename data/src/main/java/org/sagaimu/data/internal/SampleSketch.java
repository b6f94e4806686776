package org.sagaimu.data.internal;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Recognises some windows again by their samples alone, whatever their files are called and however they are labelled.
 * It keeps the smallest hashes of the windows (a bottom-k sketch), so its size does not grow with the data.
 */
public final class SampleSketch {
    private static final int HASHES = 1024;

    /** Finer than a sensor's noise, and coarser than the rounding of a change of units. */
    private static final double STEPS_PER_UNIT = 4096;

    /** Keeps the values that sensors report away from the edges of those steps. */
    private static final double OFFSET = 0.381966;

    private SampleSketch() {}

    /** The sketch of some windows, as text. */
    public static String of(Dataset data, int[] windows) {
        return extended("", data, windows);
    }

    /** The sketch of what another one holds, and of some more windows. */
    public static String extended(String sketch, Dataset data, int[] windows) {
        long[] hashes = LongStream.concat(
                        Arrays.stream(hashes(sketch)), Arrays.stream(windows).mapToLong(window -> hash(data, window)))
                .filter(hash -> hash != 0)
                .sorted()
                .distinct()
                .limit(HASHES)
                .toArray();
        ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * hashes.length);
        bytes.asLongBuffer().put(hashes);
        return Base64.getEncoder().encodeToString(bytes.array());
    }

    /** Those windows of a dataset that the sketch recognises. They are a sample of all that were sketched. */
    public static int[] find(String sketch, Dataset data) {
        long[] hashes = hashes(sketch);
        return IntStream.range(0, data.size())
                .filter(window -> Arrays.binarySearch(hashes, hash(data, window)) >= 0)
                .toArray();
    }

    private static long[] hashes(String sketch) {
        LongBuffer stored = ByteBuffer.wrap(Base64.getDecoder().decode(sketch)).asLongBuffer();
        long[] hashes = new long[stored.remaining()];
        stored.get(hashes);
        return hashes;
    }

    /** Zero for a constant window, which unrelated recordings may share. */
    private static long hash(Dataset data, int window) {
        float[] values = data.window(window);
        long hash = 0;
        long previous = 0;
        boolean varies = false;
        for (int i = 0; i < values.length; i++) {
            long step = (long) Math.floor(values[i] * STEPS_PER_UNIT + OFFSET);
            varies |= i % data.length() > 0 && step != previous;
            previous = step;
            hash = Long.rotateLeft((hash ^ step) * 0x9E3779B97F4A7C15L + 1, 29);
        }
        return varies ? hash : 0;
    }
}
