package org.sagaimu.data.internal;

/**
 * The files that a manifest pairs with a recording, by their names in the dataset; empty where there is none.
 *
 * @param startS the time, on the recording's clock, of its first sample and of the clip's first frame
 */
public record Companions(String video, String embedding, double startS) {
    public static final Companions NONE = new Companions("", "", 0);
}
