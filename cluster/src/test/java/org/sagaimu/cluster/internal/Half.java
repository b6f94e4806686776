package org.sagaimu.cluster.internal;

import java.util.Arrays;
import java.util.Random;
import org.sagaimu.spi.Mask;
import org.sagaimu.spi.Window;

/** Test classes are on no executor's class path, so this one gets there only in its jar. */
public record Half() implements Mask {
    @Override
    public String name() {
        return "half";
    }

    @Override
    public void hide(Window window, double coverage, Random random, boolean[] hidden) {
        Arrays.fill(hidden, 0, window.length() / 2, true);
    }
}
