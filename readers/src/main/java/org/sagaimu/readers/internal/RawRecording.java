package org.sagaimu.readers.internal;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Samples;

/**
 * A recording that is small enough to be handed over whole: in g and rad/s, with the magnetometer on any scale.
 *
 * @param labels the class, by track, that holds throughout
 */
public record RawRecording(
        String place,
        Map<Sensor, Samples> samples,
        Map<String, String> labels,
        Map<String, List<LabelSpan>> timedLabels) {
    public static double[] evenTimes(int rows, double rateHz) {
        return IntStream.range(0, rows).mapToDouble(row -> row / rateHz).toArray();
    }
}
