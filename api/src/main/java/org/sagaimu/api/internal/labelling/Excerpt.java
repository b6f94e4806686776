package org.sagaimu.api.internal.labelling;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.Dataset;

/**
 * The samples of a window and of its neighbours, to be drawn.
 *
 * @param seconds on the recording's clock
 */
public record Excerpt(double[] seconds, List<Channel> channels) {
    /** How many window lengths are shown on each side. */
    private static final int CONTEXT = 2;

    /** One channel's name and values. */
    public record Channel(String name, float[] values) {}

    /** The windows around one that follow each other without a gap. */
    static int[] windows(Dataset data, int window) {
        int reach = CONTEXT * data.length() / data.windowing().stride();
        return IntStream.rangeClosed(Math.max(0, window - reach), Math.min(data.size() - 1, window + reach))
                .filter(other -> data.unbroken(window, other))
                .toArray();
    }

    static Excerpt around(Dataset data, int window) {
        int[] windows = windows(data, window);
        int stride = data.windowing().stride();
        int length = data.length();
        double[] seconds = new double[(windows.length - 1) * stride + length];
        Arrays.setAll(seconds, sample -> data.startS(windows[0]) + sample * data.durationS(window) / length);
        List<Channel> channels = data.windowing().channels().stream()
                .map(name -> new Channel(name, new float[seconds.length]))
                .toList();
        for (int i = 0; i < windows.length; i++) {
            float[] values = data.window(windows[i]);
            for (int channel = 0; channel < channels.size(); channel++) {
                System.arraycopy(values, channel * length, channels.get(channel).values, i * stride, length);
            }
        }
        return new Excerpt(seconds, channels);
    }
}
