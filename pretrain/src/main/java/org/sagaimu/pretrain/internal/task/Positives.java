package org.sagaimu.pretrain.internal.task;

import java.util.Random;
import org.sagaimu.spi.Windows;

/** Draws the positive of a contrast from near its anchor in time. */
final class Positives {
    private Positives() {}

    /** A window of the anchor's segment within {@code reachS} seconds, rounded to whole strides. It may be the anchor. */
    static int nearby(Windows windows, int anchor, double reachS, Random random) {
        int reach = (int) Math.round(reachS / windows.strideS());
        while (true) {
            int other = anchor + random.nextInt(2 * reach + 1) - reach;
            if (other >= 0 && other < windows.size() && windows.contiguous(anchor, other)) {
                return other;
            }
        }
    }
}
