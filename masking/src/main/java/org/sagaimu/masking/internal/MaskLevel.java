package org.sagaimu.masking.internal;

import java.util.Locale;

/** What a mask hides. */
public enum MaskLevel {
    /** A whole axis (section IV-B). */
    SENSOR,
    /** Short spans on all axes (section IV-C). */
    POINT,
    /** All axes between two neighbouring key points (section IV-D). */
    SUB_PERIOD,
    /** All axes for one main period (section IV-E). */
    PERIOD;

    public String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
