package com.example.plugin;

import java.util.Arrays;
import java.util.Random;
import org.sagaimu.spi.Mask;
import org.sagaimu.spi.Window;

/**
 * Hides the three axes of one sensor for a block of time, so that the backbone must infer them from the other sensors.
 *
 * @param share the least share of the window's time that the block takes
 */
public record BlockMask(double share) implements Mask {
    /** Checks the option. */
    public BlockMask {
        if (!(share > 0 && share < 1)) {
            throw new IllegalArgumentException("the share must be above 0 and below 1");
        }
    }

    /** Gives the default. */
    public BlockMask() {
        this(0.4);
    }

    @Override
    public String name() {
        return "block";
    }

    @Override
    public void hide(Window window, double coverage, Random random, boolean[] hidden) {
        int length = window.length();
        int sensors = window.channels() / 3;
        int block = (int) Math.min(length - 1, Math.ceil(Math.max(share, coverage * sensors) * length));
        int start = random.nextInt(length - block + 1);
        int first = 3 * random.nextInt(sensors);
        for (int channel = first; channel < first + 3; channel++) {
            Arrays.fill(hidden, channel * length + start, channel * length + start + block, true);
        }
    }
}
