package org.sagaimu.readers.internal.labels;

import java.util.function.DoubleUnaryOperator;
import org.sagaimu.readers.internal.clock.Tick;

/**
 * When a recording ran, on its own clock.
 *
 * @param tick what the clock's column counts
 * @param dated whether that column holds dates or times of day
 * @param ofDate puts a local date, in seconds, on the clock
 */
public record RecordedTime(double startS, double endS, Tick tick, boolean dated, DoubleUnaryOperator ofDate) {
    /** Whether the clock counts from long before the recording, as a calendar does. */
    boolean isAbsolute() {
        return dated || startS > 1e8;
    }
}
