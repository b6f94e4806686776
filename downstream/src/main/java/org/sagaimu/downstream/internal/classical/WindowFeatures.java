package org.sagaimu.downstream.internal.classical;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Applies a function to many windows on all cores. */
final class WindowFeatures {
    private WindowFeatures() {}

    static float[][] of(List<float[]> windows, UnaryOperator<float[]> function) {
        return IntStream.range(0, windows.size())
                .parallel()
                .mapToObj(window -> function.apply(windows.get(window)))
                .toArray(float[][]::new);
    }
}
