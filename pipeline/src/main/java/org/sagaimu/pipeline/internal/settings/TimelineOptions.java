package org.sagaimu.pipeline.internal.settings;

/**
 * How recordings whose class changes over time are learned.
 *
 * @param decode whether such a model predicts overlapping windows and decodes them into bouts
 * @param background the class of whatever is of no interest
 * @param windowScale the factor on the window that the labels call for
 * @param durationScale the factor on the durations of bouts that the decoder assumes
 */
public record TimelineOptions(boolean decode, String background, double windowScale, double durationScale) {
    public TimelineOptions {
        Checks.require(
                Math.min(windowScale, durationScale) >= 0.1 && Math.max(windowScale, durationScale) <= 10,
                "the scales are from 0.1 to 10");
    }
}
