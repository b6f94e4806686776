package org.sagaimu.pipeline.internal.settings;

import java.util.List;
import org.sagaimu.data.internal.Axes;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;

/** How the recordings are resampled and cut into windows. */
public record WindowOptions(
        double rateHz, int length, List<String> sensors, List<String> placements, double overlap, boolean stretch) {
    public WindowOptions {
        Checks.require(
                rateHz > 0 && length >= 8 && length <= 4096,
                "the rate must be above zero, and the length from 8 to 4096 samples");
    }

    static WindowOptions of(Windowing windowing) {
        return new WindowOptions(
                windowing.rateHz(),
                windowing.length(),
                windowing.sensors().stream().map(Sensor::id).toList(),
                windowing.placements(),
                windowing.overlap(),
                windowing.stretch());
    }

    public Windowing windowing() {
        return new Windowing(
                rateHz,
                length,
                sensors.stream().map(Sensor::parse).toList(),
                placements,
                overlap,
                stretch,
                Axes.UNSTATED);
    }
}
