package org.sagaimu.readers.internal.labels;

import org.sagaimu.data.BadInputException;

/**
 * One labelled interval of a file.
 *
 * @param recording the name of what was annotated; empty if the file does not say
 * @param subject who was observed; empty if the file does not say
 * @param place the file and line
 */
record Interval(Stamp start, Stamp end, String track, String label, String recording, String subject, String place) {
    /** The track of the tools that have one list of classes and no name for it. */
    static final String ACTIVITY = "activity";

    Interval onTrack(String other) {
        return new Interval(start, end, other, label, recording, subject, place);
    }

    BadInputException refusal() {
        return new BadInputException(
                place, "the interval lacks a time or ends before it starts", "Correct or remove the row");
    }
}
