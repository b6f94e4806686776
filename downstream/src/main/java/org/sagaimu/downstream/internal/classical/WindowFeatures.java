package org.sagaimu.downstream.internal.classical;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.sagaimu.data.internal.Dataset;

/** Applies a function to many windows on all cores. */
final class WindowFeatures {
    private WindowFeatures() {}

    static float[][] of(Dataset data, int[] windows, UnaryOperator<float[]> function) {
        return Arrays.stream(windows)
                .parallel()
                .mapToObj(window -> function.apply(data.window(window)))
                .toArray(float[][]::new);
    }
}
