package org.sagaimu.core.internal.progress;

import java.time.Duration;

/** Lengths of time as people say them. */
public final class Durations {
    private Durations() {}

    public static String format(double seconds) {
        Duration time = Duration.ofSeconds(Math.round(seconds));
        if (time.toHours() > 0) {
            return time.toHours() + " h " + time.toMinutesPart() + " min";
        }
        return (time.toMinutes() > 0 ? time.toMinutes() + " min " : "") + time.toSecondsPart() + " s";
    }
}
