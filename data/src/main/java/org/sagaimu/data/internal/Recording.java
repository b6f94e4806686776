package org.sagaimu.data.internal;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What one device recorded in one go, resampled and in Saga's units.
 *
 * @param labels the class, by track, of the tracks that hold for the whole recording; {@link LabelTrack#NO_CLASS} for
 *     none
 * @param timedTracks the tracks whose class changes over time; the stretches hold those classes
 * @param stretches the parts without a gap that hold at least one window, in time order
 */
public record Recording(Map<String, String> labels, Set<String> timedTracks, List<Stretch> stretches) {
    /**
     * Samples without a gap.
     *
     * @param startS the first sample's time on the recording's clock
     * @param samples {@code [axis][time]} by sensor
     * @param windowLabels each window's class, by timed track
     */
    public record Stretch(double startS, Map<Sensor, float[][]> samples, Map<String, List<String>> windowLabels) {}
}
