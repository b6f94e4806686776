package org.sagaimu.masking.internal;

import java.util.Random;
import org.sagaimu.data.internal.Sensor;

/** Turns a window as if the device had been worn at another angle: every sensor turns alike. */
public final class Rotation {
    private Rotation() {}

    /** Turns the sensors in {@code window[first..end)} about a random axis, by a uniform angle of up to {@code degrees} (Rodrigues' formula). */
    public static void apply(float[] window, int first, int end, int length, double degrees, Random random) {
        double kz = 2 * random.nextDouble() - 1;
        double azimuth = 2 * Math.PI * random.nextDouble();
        double kx = Math.sqrt(1 - kz * kz) * Math.cos(azimuth);
        double ky = Math.sqrt(1 - kz * kz) * Math.sin(azimuth);
        double angle = Math.toRadians(degrees) * random.nextDouble();
        double cos = Math.cos(angle);
        double sin = Math.sin(angle);
        for (int sensor = first; sensor < end; sensor += Sensor.AXES * length) {
            for (int at = sensor; at < sensor + length; at++) {
                double x = window[at];
                double y = window[at + length];
                double z = window[at + 2 * length];
                double along = (kx * x + ky * y + kz * z) * (1 - cos);
                window[at] = (float) (x * cos + (ky * z - kz * y) * sin + kx * along);
                window[at + length] = (float) (y * cos + (kz * x - kx * z) * sin + ky * along);
                window[at + 2 * length] = (float) (z * cos + (kx * y - ky * x) * sin + kz * along);
            }
        }
    }
}
