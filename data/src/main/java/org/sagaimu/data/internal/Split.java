package org.sagaimu.data.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The window numbers of each part, ascending. */
public record Split(int[] train, int[] validation, int[] test) {
    public static <T> List<T> evenSample(List<T> items, int most) {
        return Arrays.stream(evenSample(IntStream.range(0, items.size()).toArray(), most))
                .mapToObj(items::get)
                .toList();
    }

    /** At most {@code most} of the windows, evenly spread. */
    public static int[] evenSample(int[] windows, int most) {
        int count = Math.min(most, windows.length);
        return IntStream.range(0, count)
                .map(i -> windows[(int) ((long) i * windows.length / count)])
                .toArray();
    }
}
