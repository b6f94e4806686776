package org.sagaimu.data.internal;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;

/** Reads a recording's clock as a date and time, where it counts seconds since 1970. */
public final class WallClock {
    /** Recordings with dates are from between these times. A clock that counts from a device's start is far below. */
    private static final double YEAR_1990_S = 631_152_000;

    private static final double YEAR_2100_S = 4_102_444_800.0;
    private static final DateTimeFormatter FORMAT = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT);

    private WallClock() {}

    /** The date and time as the file wrote it, or in UTC if the file gave an offset or a count of seconds. */
    public static Optional<LocalDateTime> of(double seconds) {
        return seconds > YEAR_1990_S && seconds < YEAR_2100_S
                ? Optional.of(LocalDateTime.ofEpochSecond((long) (seconds + 1e-3), 0, ZoneOffset.UTC))
                : Optional.empty();
    }

    /** The same as text; empty if the clock has no dates. */
    public static String text(double seconds) {
        return of(seconds).map(FORMAT::format).orElse("");
    }
}
