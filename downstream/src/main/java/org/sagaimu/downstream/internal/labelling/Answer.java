package org.sagaimu.downstream.internal.labelling;

import org.sagaimu.data.internal.LabelTrack;

/** A time and its class. One that was skipped, or is yet to be answered, has {@link LabelTrack#NO_CLASS}. */
public record Answer(TimeRange time, String label) {
    boolean hasClass() {
        return !label.equals(LabelTrack.NO_CLASS);
    }
}
