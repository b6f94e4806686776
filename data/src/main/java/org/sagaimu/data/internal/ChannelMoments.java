package org.sagaimu.data.internal;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** Each channel's mean, and one over its deviation, on an even sample of some windows. */
public record ChannelMoments(float[] means, float[] scales) {
    private static final int MAX_SAMPLED = 500;

    /** Of some windows of a dataset. */
    public static ChannelMoments of(Dataset data, int[] windows) {
        return of(windows.length, data.channels(), number -> data.window(windows[number]));
    }

    /** Of {@code count} windows, which are asked for by their number. */
    public static ChannelMoments of(int count, int channels, IntFunction<float[]> windows) {
        List<SummaryStatistics> statistics =
                Stream.generate(SummaryStatistics::new).limit(channels).toList();
        for (int number : Split.evenSample(IntStream.range(0, count).toArray(), MAX_SAMPLED)) {
            float[] window = windows.apply(number);
            IntStream.range(0, window.length)
                    .forEach(i -> statistics.get(i / (window.length / channels)).addValue(window[i]));
        }
        ChannelMoments moments = new ChannelMoments(new float[channels], new float[channels]);
        for (int channel = 0; channel < channels; channel++) {
            moments.means[channel] = (float) statistics.get(channel).getMean();
            moments.scales[channel] = (float) (1 / (statistics.get(channel).getStandardDeviation() + 1e-3));
        }
        return moments;
    }

    public float[] standardised(float[] window) {
        float[] standard = new float[window.length];
        for (int i = 0; i < window.length; i++) {
            int channel = i / (window.length / means.length);
            standard[i] = (window[i] - means[channel]) * scales[channel];
        }
        return standard;
    }
}
