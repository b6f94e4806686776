package org.sagaimu.readers.internal.labels;

import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.sagaimu.readers.internal.clock.Tick;
import org.sagaimu.readers.internal.table.DateOrder;

/**
 * When a recording ran, on its own clock.
 *
 * @param tick what the clock's column counts
 * @param dated whether that column holds dates or times of day
 * @param ofDate puts a local date, in seconds, on the clock
 * @param dateOrder as the user states it; null if not
 */
public record RecordedTime(
        double startS,
        double endS,
        Tick tick,
        boolean dated,
        DoubleUnaryOperator ofDate,
        @Nullable DateOrder dateOrder) {
    /** Whether the rows have no times of their own, and are counted from a stated start. */
    boolean isCounted() {
        return tick.zeroS() < 0;
    }

    /** Whether the clock counts from long before the recording, as a calendar does. */
    boolean isAbsolute() {
        return dated || startS > 1e8;
    }
}
