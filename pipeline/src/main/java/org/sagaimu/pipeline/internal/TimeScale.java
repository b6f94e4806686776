package org.sagaimu.pipeline.internal;

import java.util.Arrays;
import java.util.Comparator;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.pipeline.internal.settings.WindowOptions;

/** Chooses the windows of a model that decodes timelines. */
public final class TimeScale {
    /** Few lengths, so that more labels seldom change the choice, and the cached backbone still serves. */
    private static final double[] LENGTHS_S = {0.8, 1.6, 3.2, 6};

    /** A window blurs each boundary by about its own length, so a bout should hold a few. */
    private static final double WINDOWS_PER_BOUT = 4;

    private static final double MIN_HOP_S = 0.2;

    /** Beside a shorter window, the next one is too often of another bout to be a positive. */
    private static final double MIN_LENGTH_WITH_NEIGHBOURS_S = 2;

    private TimeScale() {}

    /** The samples of a window for bouts of these durations. In their harmonic mean, the short classes count most. */
    static int length(double[] durationsS, double scale, double rateHz) {
        double wantedS = durationsS.length
                / Arrays.stream(durationsS).map(seconds -> 1 / seconds).sum()
                / WINDOWS_PER_BOUT;
        return samples(
                scale
                        * Arrays.stream(LENGTHS_S)
                                .boxed()
                                .min(Comparator.comparingDouble(seconds -> Math.abs(Math.log(seconds / wantedS))))
                                .orElseThrow(),
                rateHz);
    }

    /** The samples of the shortest window that may be chosen. */
    static int shortest(double rateHz) {
        return samples(LENGTHS_S[0], rateHz);
    }

    private static int samples(double seconds, double rateHz) {
        return (int)
                Math.min(WindowOptions.MAX_LENGTH, Math.max(WindowOptions.MIN_LENGTH, Math.round(seconds * rateHz)));
    }

    /** How far a positive may lie from its anchor: one window, or within the anchor's own random shift. */
    static double reachS(Windowing windowing) {
        return windowing.durationS() < MIN_LENGTH_WITH_NEIGHBOURS_S ? windowing.strideS() / 4 : windowing.durationS();
    }

    /** The windows that are predicted: four to eight within the length of one. */
    static Windowing dense(Windowing trained) {
        double hop = Math.max(trained.length() / 8.0, Math.min(trained.length() / 4.0, MIN_HOP_S * trained.rateHz()));
        return trained.resized(trained.length(), Math.max(trained.overlap(), 1 - Math.ceil(hop) / trained.length()));
    }
}
