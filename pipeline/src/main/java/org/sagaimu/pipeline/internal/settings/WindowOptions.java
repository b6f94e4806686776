package org.sagaimu.pipeline.internal.settings;

import java.util.List;
import org.sagaimu.data.internal.Axes;
import org.sagaimu.data.internal.GapFilling;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;

/**
 * How the recordings are resampled and cut into windows.
 *
 * @param length zero leaves it to the labels
 * @param maxGapS the longest gap that is bridged
 */
public record WindowOptions(
        double rateHz,
        int length,
        List<String> sensors,
        List<String> placements,
        double overlap,
        boolean stretch,
        double maxGapS) {
    public static final int MIN_LENGTH = 8;
    public static final int MAX_LENGTH = 4096;

    /** The length that recordings are read in if it is left to the labels. It stays where those are of whole recordings. */
    public static final int DEFAULT_LENGTH = 120;

    public WindowOptions {
        Checks.require(
                rateHz > 0 && (length == 0 || (length >= MIN_LENGTH && length <= MAX_LENGTH)),
                "the rate must be above zero, and the length from 8 to 4096 samples");
    }

    static WindowOptions of(Windowing windowing) {
        return new WindowOptions(
                windowing.rateHz(),
                windowing.length(),
                windowing.sensors().stream().map(Sensor::id).toList(),
                windowing.placements(),
                windowing.overlap(),
                windowing.stretch(),
                windowing.filling().maxGapS());
    }

    /** Whether the length is left to the labels. */
    public boolean automatic() {
        return length == 0;
    }

    public Windowing windowing() {
        return new Windowing(
                rateHz,
                automatic() ? DEFAULT_LENGTH : length,
                sensors.stream().map(Sensor::parse).toList(),
                placements,
                overlap,
                stretch,
                Axes.UNSTATED,
                new GapFilling(maxGapS, false));
    }
}
