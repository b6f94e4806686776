package org.sagaimu.data.internal.clip;

import org.sagaimu.data.internal.Dataset;

/** The kinds of file that a manifest can pair with a recording, each named as its column is. */
public enum PairedFile {
    VIDEO,
    EMBEDDING;

    /** The file's path inside the dataset, or an empty string if the window has none. */
    public String path(Dataset data, int window) {
        return this == VIDEO
                ? data.companions(window).video()
                : data.companions(window).embedding();
    }

    /** Whether the window has a file of this kind. */
    public boolean pairs(Dataset data, int window) {
        return !path(data, window).isEmpty();
    }
}
