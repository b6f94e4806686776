package org.sagaimu.data.internal.read;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.Sensor;

/**
 * A recording as a layout hands it over: at its own rate, in g and rad/s, with the magnetometer on any scale.
 *
 * @param timesS each row's time, never descending
 * @param samples {@code [axis][row]} by sensor, NaN where a value is missing
 * @param labels the class, by track, that holds throughout
 * @param timedLabels by track; where spans overlap, the later one wins
 */
record RawRecording(
        String place,
        double[] timesS,
        Map<Sensor, float[][]> samples,
        Map<String, String> labels,
        Map<String, List<LabelSpan>> timedLabels) {

    static double[] evenTimes(int rows, double rateHz) {
        return IntStream.range(0, rows).mapToDouble(row -> row / rateHz).toArray();
    }
}
