package org.sagaimu.readers.internal.clock;

import org.jspecify.annotations.Nullable;

/**
 * Where a table's times come from.
 *
 * @param column an index into the candidates, or {@link #ROWS} if the rows are counted
 * @param title the column's; empty if the rows are counted
 * @param packets null if each row has a time of its own
 */
public record Clock(
        int column, String title, Tick tick, boolean dates, Packets.@Nullable Shape packets, String description) {
    static final int ROWS = -1;
    public static final double LOWEST_RATE_HZ = 1;
    public static final double HIGHEST_RATE_HZ = 100_000;

    public boolean countsRows() {
        return column == ROWS;
    }

    /** What the numbers of a recording's intervals count: seconds, if it has no time column. */
    public Tick intervalTick() {
        return countsRows() ? Tick.SECOND.from(tick.seconds(0)) : tick;
    }
}
