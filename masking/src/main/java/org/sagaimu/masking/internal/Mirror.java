package org.sagaimu.masking.internal;

import java.util.List;
import org.sagaimu.data.internal.Sensor;

/** Reflects a window as if the device had been worn on the other side of the body. */
public final class Mirror {
    private Mirror() {}

    /**
     * Reverses one axis of space. Rotation is a pseudovector, so the gyroscope's two other axes change sign instead.
     *
     * @param sensors those of each device, in channel order
     */
    public static void apply(float[] window, int length, List<Sensor> sensors, int axis) {
        for (int channel = 0; channel < window.length / length; channel++) {
            boolean gyroscope = sensors.get(channel / Sensor.AXES % sensors.size()) == Sensor.GYRO;
            if ((channel % Sensor.AXES == axis) != gyroscope) {
                for (int at = channel * length; at < (channel + 1) * length; at++) {
                    window[at] = -window[at];
                }
            }
        }
    }
}
