package org.sagaimu.data.internal;

import org.sagaimu.data.BadInputException;

/**
 * What stands in for samples that a recording lacks.
 *
 * @param maxGapS a gap of at most this many seconds is bridged by a straight line, and does not end a segment
 * @param zeroFill whether a sensor or a device without samples reads zero, as long as one accelerometer runs
 */
public record GapFilling(double maxGapS, boolean zeroFill) {
    /** Every gap ends a segment, and every sensor is needed. */
    public static final GapFilling NONE = new GapFilling(0, false);

    public GapFilling {
        if (!(maxGapS >= 0 && maxGapS <= 10)) {
            throw new BadInputException("window.max_gap_s", maxGapS + " is out of range", "Use 0 to 10 seconds");
        }
    }
}
