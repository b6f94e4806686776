package org.sagaimu.masking.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import org.sagaimu.core.internal.ThreadBuffer;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Sensor;

/**
 * Physically valid augmentations of a window: a crop that starts a little earlier or later, a change of speed, a reflection, a rotation of each device, and a fault. A crop runs into a
 * neighbouring window only if that one may be seen too. Otherwise the window is mirrored at its end.
 */
public final class Augmentation {
    /**
     * How far an augmented view may differ from its window.
     *
     * @param shift the largest shift in time, as a share of the window
     * @param warp the standard deviation of the logarithm of a change in speed
     * @param mirror the share of windows that are {@linkplain Mirror reflected} along a random axis
     * @param masked the share of windows that get one of the {@link SensorFaults}
     */
    public record Options(double shift, double rotationDegrees, double warp, double mirror, double masked) {
        public Options {
            if (!(shift >= 0
                    && shift <= 1
                    && rotationDegrees >= 0
                    && rotationDegrees <= 180
                    && warp >= 0
                    && warp <= 0.5
                    && mirror >= 0
                    && mirror <= 1
                    && masked >= 0
                    && masked < 1)) {
                throw new IllegalArgumentException(
                        "the shift and the mirrored share are from 0 to 1, the masked share from 0 to below 1, the rotation from 0 to 180 degrees, and the warp from 0 to 0.5");
            }
        }
    }

    private static final ThreadBuffer<float[]> TIMES = new ThreadBuffer<>(float[]::new);
    private static final ThreadBuffer<float[]> WINDOW = new ThreadBuffer<>(float[]::new);

    private final Dataset data;
    private final Options options;
    private final BitSet visible = new BitSet();

    public Augmentation(Dataset data, int[] visibleWindows, Options options) {
        this.data = data;
        this.options = options;
        Arrays.stream(visibleWindows).forEach(visible::set);
    }

    /** Writes a view as {@code [channel][time]}. With all options at zero it is the window, and nothing is drawn. */
    public void draw(int window, Random random, float[] into) {
        int reach = Math.min(data.windowing().stride(), (int) (options.shift * (data.length() - 1)));
        if (reach == 0) {
            data.copy(window, into);
        } else {
            crop(window, random.nextInt(2 * reach + 1) - reach, into);
        }
        if (options.warp > 0) {
            double speed = Math.exp(options.warp * random.nextGaussian());
            int last = data.length() - 1;
            float[] times = TIMES.get(data.length());
            for (int t = 0; t <= last; t++) {
                times[t] = (float) mirrored(last / 2.0 + speed * (t - last / 2.0), last);
            }
            Transformation.retime(into, times);
        }
        if (options.mirror > 0 && random.nextDouble() < options.mirror) {
            Mirror.apply(into, data.length(), data.windowing().sensors(), random.nextInt(Sensor.AXES));
        }
        if (options.rotationDegrees > 0) {
            int size = into.length / data.windowing().devices();
            for (int first = 0; first < into.length; first += size) {
                Rotation.apply(into, first, first + size, data.length(), options.rotationDegrees, random);
            }
        }
        if (options.masked > 0 && random.nextDouble() < options.masked) {
            SensorFaults.apply(into, data.windowing(), random);
        }
    }

    private static double mirrored(double time, int last) {
        double distance = Math.abs(time);
        // The remainder of doubles is slow, and seldom needed.
        return last - Math.abs(last - (distance < 2 * last ? distance : distance % (2 * last)));
    }

    private void crop(int window, int shift, float[] into) {
        int length = data.length();
        int outside = Math.abs(shift);
        boolean later = shift > 0;
        data.copy(window, later ? outside : 0, length - outside, into, later ? 0 : outside);
        int neighbour = later ? window + 1 : window - 1;
        if (neighbour >= 0 && visible.get(neighbour) && data.unbroken(window, neighbour)) {
            int stride = data.windowing().stride();
            data.copy(
                    neighbour, later ? length - stride : stride - outside, outside, into, later ? length - outside : 0);
            return;
        }
        int edge = later ? length - outside - 1 : outside;
        float[] whole = WINDOW.get(into.length);
        data.copy(window, whole);
        int direction = later ? 1 : -1;
        for (int first = 0; first < into.length; first += length) {
            for (int step = 1; step <= outside; step++) {
                into[first + edge + direction * step] = whole[first + (later ? length - 1 - step : step)];
            }
        }
    }
}
