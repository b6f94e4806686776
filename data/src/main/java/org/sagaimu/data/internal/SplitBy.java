package org.sagaimu.data.internal;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a split keeps apart. */
public enum SplitBy {
    /** No user is in two parts. */
    USER,
    /** No recording is in two parts; the parts are balanced over every label track. */
    RECORDING,
    /** Consecutive blocks of each recording, with a gap of one window between them. */
    TIME,
    /** Windows at random, as in the papers. Neighbouring windows land in different parts, so it leaks. */
    WINDOW,
    /** Every window is for training. Scores come from a {@link CrossValidation}. */
    NONE;

    /** Training, validation and test. */
    private static final int PARTS = 3;

    public static SplitBy parse(String id) {
        return Ids.parse("--split", id, values(), SplitBy::id);
    }

    /** The strictest split that the data allows and that leaves the task's classes in every part. */
    public static SplitBy defaultFor(Dataset data, @Nullable String task) {
        boolean enoughUsers = data.trackNames().contains(LabelTrack.USER)
                && data.track(LabelTrack.USER).classes().size() >= PARTS;
        if (enoughUsers && !LabelTrack.USER.equalsIgnoreCase(task)) {
            return USER;
        }
        return data.sessions() >= PARTS ? RECORDING : TIME;
    }

    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }
}
