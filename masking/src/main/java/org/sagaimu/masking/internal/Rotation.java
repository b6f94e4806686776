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
        float xx = (float) (kx * kx * (1 - cos) + cos);
        float xy = (float) (kx * ky * (1 - cos) - kz * sin);
        float xz = (float) (kx * kz * (1 - cos) + ky * sin);
        float yx = (float) (ky * kx * (1 - cos) + kz * sin);
        float yy = (float) (ky * ky * (1 - cos) + cos);
        float yz = (float) (ky * kz * (1 - cos) - kx * sin);
        float zx = (float) (kz * kx * (1 - cos) - ky * sin);
        float zy = (float) (kz * ky * (1 - cos) + kx * sin);
        float zz = (float) (kz * kz * (1 - cos) + cos);
        for (int sensor = first; sensor < end; sensor += Sensor.AXES * length) {
            for (int at = sensor; at < sensor + length; at++) {
                float x = window[at];
                float y = window[at + length];
                float z = window[at + 2 * length];
                window[at] = xx * x + xy * y + xz * z;
                window[at + length] = yx * x + yy * y + yz * z;
                window[at + 2 * length] = zx * x + zy * y + zz * z;
            }
        }
    }
}
