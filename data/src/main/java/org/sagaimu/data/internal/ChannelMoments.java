package org.sagaimu.data.internal;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** Each channel's mean, and one over its deviation, on an even sample of some windows. */
public record ChannelMoments(float[] means, float[] scales) {
    private static final int MOST_SAMPLED = 500;

    public static ChannelMoments of(Dataset data, int[] windows) {
        List<SummaryStatistics> channels =
                Stream.generate(SummaryStatistics::new).limit(data.channels()).toList();
        for (float[] window : data.windows(Split.evenSample(windows, MOST_SAMPLED))) {
            IntStream.range(0, window.length)
                    .forEach(i -> channels.get(i / data.length()).addValue(window[i]));
        }
        ChannelMoments moments = new ChannelMoments(new float[data.channels()], new float[data.channels()]);
        for (int channel = 0; channel < data.channels(); channel++) {
            moments.means[channel] = (float) channels.get(channel).getMean();
            moments.scales[channel] = (float) (1 / (channels.get(channel).getStandardDeviation() + 1e-3));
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
