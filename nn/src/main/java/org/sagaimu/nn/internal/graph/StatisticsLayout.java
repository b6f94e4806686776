package org.sagaimu.nn.internal.graph;

import java.util.List;

/** The constants of {@link Layer.Statistics}, which all engines and exporters share. Stored models depend on them. */
public final class StatisticsLayout {
    /** Added to each variance. It is about the noise of a phone's sensors. */
    public static final float EPSILON = 1e-5f;

    /** The lags of the autocorrelations, in steps. */
    public static final List<Integer> LAGS = List.of(1, 2, 4, 8, 16);

    private static final int PER_CHANNEL = 14;

    private StatisticsLayout() {}

    /** Where the minimum, the 10th, 50th and 90th percentile and the maximum lie among sorted values. */
    public static int[] ranks(int steps) {
        return new int[] {0, steps / 10, steps / 2, steps - 1 - steps / 10, steps - 1};
    }

    static int size(int channels) {
        return PER_CHANNEL * channels + channels * (channels - 1) / 2;
    }
}
