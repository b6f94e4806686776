package org.sagaimu.data.internal;

import java.util.List;
import java.util.Map;

/**
 * What one device recorded in one go, as windows in Saga's units.
 *
 * @param sensors those in each of its windows, in channel order
 * @param labels the class, by track, of the tracks that hold for the whole recording; {@link LabelTrack#NO_CLASS} for none
 * @param windowLabels each window's class, by the tracks whose class changes over time
 */
public record Recording(
        String name,
        List<Sensor> sensors,
        Map<String, String> labels,
        Map<String, List<String>> windowLabels,
        List<Window> windows,
        Companions companions) {
    public Recording(
            String name,
            List<Sensor> sensors,
            Map<String, String> labels,
            Map<String, List<String>> windowLabels,
            List<Window> windows) {
        this(name, sensors, labels, windowLabels, windows, Companions.NONE);
    }

    /**
     * A window whose samples, {@code [channel][time]}, start at {@code offset} in a page.
     *
     * @param startS on the recording's clock
     * @param durationS less than the others' if it was stretched
     * @param continues whether it follows the window before it without a gap
     */
    public record Window(double startS, double durationS, boolean continues, WindowStore.Page page, int offset) {}
}
