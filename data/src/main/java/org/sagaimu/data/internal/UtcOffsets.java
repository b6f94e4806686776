package org.sagaimu.data.internal;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.zone.ZoneOffsetTransition;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * What turns a recording's clock into the wearer's own time of day.
 *
 * @param absolute whether the clock counts from 1970 in UTC. Otherwise it shows local time already
 * @param changes ascending. The first holds before its time too, and there may be none
 */
public record UtcOffsets(boolean absolute, List<Change> changes) {
    /** Of a device that keeps local time. */
    public static final UtcOffsets LOCAL = new UtcOffsets(false, List.of());

    private static final double DAY_S = 86_400;

    /** From a time of the clock on, so many seconds are added to it. */
    public record Change(double fromS, int seconds) {}

    /** The offsets of a zone between two times. A clock that shows local time has no use for them. */
    public UtcOffsets in(ZoneId zone, double fromS, double toS) {
        if (!absolute || WallClock.of(fromS).isEmpty()) {
            return this;
        }
        Instant from = Instant.ofEpochSecond((long) fromS);
        List<Change> own = new ArrayList<>(
                List.of(new Change(fromS, zone.getRules().getOffset(from).getTotalSeconds())));
        for (ZoneOffsetTransition next = zone.getRules().nextTransition(from);
                next != null && next.toEpochSecond() <= toS;
                next = zone.getRules().nextTransition(next.getInstant())) {
            own.add(new Change(
                    (double) next.toEpochSecond(), next.getOffsetAfter().getTotalSeconds()));
        }
        return new UtcOffsets(true, own);
    }

    private int at(double timeS) {
        int seconds = changes.isEmpty() ? 0 : changes.get(0).seconds;
        for (Change change : changes) {
            seconds = change.fromS <= timeS ? change.seconds : seconds;
        }
        return seconds;
    }

    /** The wearer's date and time, as seconds since 1970. */
    public double localS(double timeS) {
        return timeS + at(timeS);
    }

    /** The next time at which the wearer's day ends, or the offset changes. */
    public double nextBoundaryS(double timeS) {
        double midnightS = (Math.floor(localS(timeS) / DAY_S) + 1) * DAY_S - at(timeS);
        return changes.stream()
                .mapToDouble(Change::fromS)
                .filter(fromS -> fromS > timeS)
                .reduce(midnightS, Math::min);
    }

    /** A time in ISO 8601, with its offset if that is known. Empty if the clock has no dates. */
    public Optional<String> text(double timeS) {
        return WallClock.of(timeS)
                .map(dated -> DateTimeFormatter.ofPattern(
                                absolute ? "uuuu-MM-dd'T'HH:mm:ss.SSSXXX" : "uuuu-MM-dd'T'HH:mm:ss.SSS", Locale.ROOT)
                        .format(Instant.ofEpochMilli(Math.round(1000 * timeS))
                                .atOffset(ZoneOffset.ofTotalSeconds(at(timeS)))));
    }
}
