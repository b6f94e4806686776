package org.sagaimu.data.internal;

import java.util.List;
import org.sagaimu.data.BadInputException;

/**
 * The shape of a window.
 *
 * @param length samples in a window
 * @param sensors kept in channel order; empty asks for every sensor that all recordings have
 */
public record Windowing(double rateHz, int length, List<Sensor> sensors) {
    public Windowing {
        if (!(rateHz >= 1 && rateHz <= 10_000)) {
            throw new BadInputException("window rate", rateHz + " Hz is out of range", "Use 1 to 10000 Hz");
        }
        if (length < 2) {
            throw new BadInputException("window length", length + " is too short", "Use at least 2 samples");
        }
        sensors = sensors.stream().distinct().sorted().toList();
    }

    public List<String> channels() {
        return sensors.stream().flatMap(sensor -> sensor.channels().stream()).toList();
    }

    public double durationS() {
        return length / rateHz;
    }
}
