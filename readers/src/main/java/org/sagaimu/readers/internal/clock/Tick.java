package org.sagaimu.readers.internal.clock;

import java.util.List;

/**
 * What a time column counts.
 *
 * @param zeroS how long before 1970 its count starts, for a calendar's count; negative for rows that are counted from a known start; otherwise zero
 */
public record Tick(double perSecond, double zeroS, String name) {
    public static final Tick SECOND = new Tick(1, 0, "s");
    public static final List<Tick> DECIMAL =
            List.of(SECOND, new Tick(1e3, 0, "ms"), new Tick(1e6, 0, "us"), new Tick(1e9, 0, "ns"));

    /** The calendars that do not count from 1970. */
    static final List<Tick> CALENDARS = List.of(
            new Tick(1e7, 62_135_596_800.0, ".NET ticks"),
            new Tick(1e7, 11_644_473_600.0, "Windows file time"),
            new Tick(1 / 86_400.0, 25_569 * 86_400.0, "a spreadsheet's days"),
            new Tick(1 / 86_400.0, 719_529 * 86_400.0, "MATLAB's days"));

    static Tick of(double perSecond) {
        return DECIMAL.stream()
                .filter(tick -> tick.perSecond == perSecond)
                .findFirst()
                .orElseGet(() -> new Tick(perSecond, 0, "ticks of 1/" + (float) perSecond + " s"));
    }

    /** The same tick, counted from a time in seconds since 1970. */
    Tick from(double startS) {
        return new Tick(perSecond, 0.0 - startS, name);
    }

    /** Never minus zero, which sorts before zero. */
    public double seconds(double ticks) {
        return ticks / perSecond - zeroS + 0.0;
    }

    /** Whether this count is a date from 2001 to 2049. */
    boolean isRecent(double ticks) {
        return seconds(ticks) > 1e9 && seconds(ticks) < 2.5e9;
    }
}
