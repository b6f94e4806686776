package org.sagaimu.masking.internal;

import org.sagaimu.data.BadInputException;

/**
 * How masks are drawn.
 *
 * @param coverage the least share of a window to mask: every level draws further units until it is reached, but
 *     always leaves one visible
 * @param keyPointRadiusS a key point is the extreme within this time on each side: {@code w} of equation 1
 * @param keyPointGapS the least time from one key point to the next: {@code d} of equation 2
 */
public record MaskSettings(double coverage, double keyPointRadiusS, double keyPointGapS) {

    public MaskSettings {
        if (!(coverage >= 0 && coverage < 1)) {
            throw new BadInputException(
                    "mask coverage", coverage + " is out of range", "Use a share from 0 to below 1");
        }
        if (!(keyPointRadiusS >= 0 && keyPointGapS >= 0)) {
            throw new BadInputException(
                    "key point radius and gap",
                    keyPointRadiusS + " and " + keyPointGapS + " are not both durations",
                    "Use 0 or more seconds");
        }
    }
}
