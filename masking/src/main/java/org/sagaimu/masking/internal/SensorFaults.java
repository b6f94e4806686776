package org.sagaimu.masking.internal;

import java.util.Arrays;
import java.util.Random;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;

/**
 * Hides what real recordings lack: a whole sensor, a whole device, a dead axis, or the peaks that a narrow range clips.
 * What is absent reads zero, as it does when a model predicts. A constant channel is how the network knows that it is hidden.
 */
public final class SensorFaults {
    /** The share of faults that affect an axis or its peaks. The others are of a sensor or a device, where one can be spared. */
    private static final double PARTIAL_SHARE = 0.25;

    private static final double CLIPPED_SHARE = 0.3;

    private SensorFaults() {}

    /** Gives a window, {@code [channel][time]}, one random fault. One with a single sensor is mostly left as it is. */
    public static void apply(float[] window, Windowing windowing, Random random) {
        int length = windowing.length();
        int devices = windowing.devices();
        int sensors = windowing.sensors().size();
        int sensorSize = Sensor.AXES * length;
        if (random.nextDouble() < PARTIAL_SHARE) {
            int first = random.nextInt(window.length / length) * length;
            if (random.nextDouble() < CLIPPED_SHARE) {
                clip(window, first, first + length, 0.5 + 0.4 * random.nextDouble());
            } else {
                Arrays.fill(window, first, first + length, 0);
            }
        } else if (devices > 1 && (sensors == 1 || random.nextBoolean())) {
            int first = random.nextInt(devices) * sensors * sensorSize;
            Arrays.fill(window, first, first + sensors * sensorSize, 0);
        } else if (sensors > 1) {
            // One bit for each sensor but the first, which every recording has.
            int absent = 2 * (1 + random.nextInt((1 << (sensors - 1)) - 1));
            for (int sensor = 0; sensor < devices * sensors; sensor++) {
                if ((absent >> (sensor % sensors) & 1) == 1) {
                    Arrays.fill(window, sensor * sensorSize, (sensor + 1) * sensorSize, 0);
                }
            }
        }
    }

    private static void clip(float[] window, int first, int end, double shareOfPeak) {
        float peak = 0;
        for (int at = first; at < end; at++) {
            peak = Math.max(peak, Math.abs(window[at]));
        }
        float limit = (float) (shareOfPeak * peak);
        for (int at = first; at < end; at++) {
            window[at] = Math.max(-limit, Math.min(limit, window[at]));
        }
    }
}
