package org.sagaimu.data.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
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
 * @param labelledS seconds by track and class, also of intervals that are too short to label a window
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
        Map<String, Map<String, Double>> labelledS,
        List<String> understood,
        List<String> warnings) {

    static Summary of(Dataset data) {
        Origin origin = data.origin();
        Map<String, Map<String, Integer>> labels = new TreeMap<>();
        Map<String, Map<String, Double>> labelledS = new TreeMap<>();
        List<String> warnings = new ArrayList<>(origin.warnings());
        for (String name : data.trackNames()) {
            labels.put(name, data.track(name).windowsByClass());
            labelledS.put(
                    name,
                    LabelledInterval.all(data, name).stream()
                            .collect(Collectors.groupingBy(
                                    interval -> interval.span().label(),
                                    TreeMap::new,
                                    Collectors.summingDouble(LabelledInterval::durationS))));
            warnings.addAll(LabelWarnings.of(data, data.track(name)));
        }
        return new Summary(
                origin.layout(),
                data.recordings().size(),
                data.size(),
                origin.durationS(),
                origin.sourceRateHz(),
                origin.gaps(),
                origin.gravityG(),
                data.windowing().sensorChannels(),
                origin.mean(),
                origin.std(),
                Collections.unmodifiableMap(labels),
                Collections.unmodifiableMap(labelledS),
                origin.understood(),
                List.copyOf(warnings));
    }
}
