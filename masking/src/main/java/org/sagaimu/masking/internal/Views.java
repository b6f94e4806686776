package org.sagaimu.masking.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import org.sagaimu.data.internal.Dataset;

/**
 * Physically valid views of a window: a crop that starts a little earlier or later, and a rotation. A crop runs into a
 * neighbouring window only if that one may be seen too. Otherwise the window is mirrored at its end.
 */
public final class Views {
    /**
     * How far a view may differ from its window.
     *
     * @param shift the largest shift in time, as a share of the window
     */
    public record Range(double shift, double rotationDegrees) {
        public Range {
            if (!(shift >= 0 && shift <= 1 && rotationDegrees >= 0 && rotationDegrees <= 180)) {
                throw new IllegalArgumentException("the shift is from 0 to 1, and the rotation from 0 to 180 degrees");
            }
        }
    }

    private final Dataset data;
    private final Range range;
    private final BitSet visible = new BitSet();

    public Views(Dataset data, int[] visibleWindows, Range range) {
        this.data = data;
        this.range = range;
        Arrays.stream(visibleWindows).forEach(visible::set);
    }

    /** Writes a view as {@code [channel][time]}. With a range of zero it is the window, and nothing is drawn. */
    public void draw(int window, Random random, float[] into) {
        int reach = (int) (range.shift * (data.length() - 1));
        if (reach == 0) {
            data.copy(window, into);
        } else {
            crop(window, random.nextInt(2 * reach + 1) - reach, into);
        }
        if (range.rotationDegrees > 0) {
            Rotation.apply(into, data.length(), range.rotationDegrees, random);
        }
    }

    private void crop(int window, int shift, float[] into) {
        int length = data.length();
        int outside = Math.abs(shift);
        boolean later = shift > 0;
        data.copy(window, later ? outside : 0, length - outside, into, later ? 0 : outside);
        int neighbour = later ? window + 1 : window - 1;
        if (neighbour >= 0 && visible.get(neighbour) && data.unbroken(window, neighbour)) {
            data.copy(neighbour, later ? 0 : length - outside, outside, into, later ? length - outside : 0);
            return;
        }
        int edge = later ? length - outside - 1 : outside;
        for (int step = 1; step <= outside; step++) {
            data.copy(window, later ? length - 1 - step : step, 1, into, later ? edge + step : edge - step);
        }
    }
}
