package org.sagaimu.data.internal;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What was read: the fields of {@code inspect --json}.
 *
 * @param durationS the sum over the recordings, without their gaps
 * @param sourceRateHz the median over the recordings
 * @param gravityG the steady part of the acceleration, as the median over the recordings: about 1, or 0 without gravity
 * @param understood how the columns were read
 * @param mean by channel, of the samples before resampling and windowing, in Saga's units
 * @param std likewise
 * @param labels windows by track and class
 */
public record Summary(
        String layout,
        int recordings,
        int windows,
        double durationS,
        double sourceRateHz,
        long gaps,
        @Nullable Double gravityG,
        List<String> channels,
        Map<String, Double> mean,
        Map<String, Double> std,
        Map<String, Map<String, Integer>> labels,
        List<String> understood,
        List<String> warnings) {}
