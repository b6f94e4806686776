package org.sagaimu.data.internal;

import java.util.stream.IntStream;

/** The window numbers of each part, ascending. */
public record Split(int[] train, int[] validation, int[] test) {
    /** At most {@code most} of the windows, evenly spread. */
    public static int[] evenSample(int[] windows, int most) {
        int count = Math.min(most, windows.length);
        return IntStream.range(0, count)
                .map(i -> windows[(int) ((long) i * windows.length / count)])
                .toArray();
    }
}
