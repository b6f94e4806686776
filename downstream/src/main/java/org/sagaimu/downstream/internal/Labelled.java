package org.sagaimu.downstream.internal;

import java.util.Arrays;
import java.util.List;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelTrack;

/** Some windows of a dataset, each with its class number. */
public record Labelled(Dataset data, int[] windows, int[] labels, int classes) {
    /** Those of {@code windows} that have a label on the track. */
    public static Labelled of(Dataset data, LabelTrack track, int[] windows) {
        int[] known = Arrays.stream(windows)
                .filter(window -> track.label(window) >= 0)
                .toArray();
        return new Labelled(
                data,
                known,
                Arrays.stream(known).map(track::label).toArray(),
                track.classes().size());
    }

    public int size() {
        return windows.length;
    }

    public List<float[]> samples() {
        return data.windows(windows);
    }
}
