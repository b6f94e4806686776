package org.sagaimu.readers.internal.simulate;

import java.util.Random;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.apache.commons.math3.geometry.euclidean.threed.RotationConvention;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** An IMU on a moving limb. The body's axes are x forward, y left and z up. */
final class Device {
    private static final double GRAVITY = 9.80665;
    private static final int HARMONICS = 4;
    private static final double ACC_NOISE_G = 0.015;
    private static final double GYRO_NOISE_RAD_S = 0.03;

    private final Walker walker;
    private final Placement placement;
    private final Random random;
    private final Rotation mounting;
    private final Vector3D gyroBias;

    /** The user wears it much the same way each time ({@code habit}), but never quite. */
    Device(Walker walker, Placement placement, Random habit, Random random) {
        this.walker = walker;
        this.placement = placement;
        this.random = random;
        this.mounting = tilt(random, 0.15).applyTo(tilt(habit, 0.25));
        this.gyroBias = gaussian(random, 0.01);
    }

    /**
     * Acceleration in g and rotation in rad/s.
     *
     * @param phase the stride's phase in radians; a stride is two steps
     * @param speed the phase's rate of change
     * @param effort a multiple of the usual amplitude
     */
    double[] sample(Activity activity, double phase, double speed, double effort) {
        double swing = effort * placement.swingRad * activity.swing() * walker.swing();
        double pitch = activity.bend() * placement.seatedRad + swing * Math.sin(phase);
        double pitchRate = swing * speed * Math.cos(phase);
        double pitchAcceleration = -swing * speed * speed * Math.sin(phase);
        double bounce = effort
                * activity.bounceG()
                * walker.vigour()
                * placement.bounce
                * (1 + walker.limp() * Math.sin(phase));
        double sway = effort * walker.roll() * activity.bounceG();

        Vector3D body = new Vector3D(
                0.45 * bounce * step(activity, phase + 0.6),
                0.35 * sway * Math.sin(phase),
                1 + bounce * step(activity, phase));
        Vector3D pendulum =
                new Vector3D(-pitchAcceleration, 0, pitchRate * pitchRate).scalarMultiply(placement.radiusM / GRAVITY);
        Vector3D limb = new Rotation(Vector3D.PLUS_J, pitch, RotationConvention.FRAME_TRANSFORM)
                .applyTo(body)
                .add(pendulum);
        Vector3D turning = new Vector3D(
                1.2 * sway * Math.cos(phase),
                pitchRate + 0.8 * bounce * step(activity, phase + 0.3),
                1.5 * sway * Math.sin(phase + walker.skew()));

        Vector3D acc = mounting.applyTo(limb).add(gaussian(random, ACC_NOISE_G + 0.15 * activity.bounceG()));
        Vector3D gyro = mounting.applyTo(turning)
                .add(gyroBias)
                .add(gaussian(random, GYRO_NOISE_RAD_S + 0.3 * activity.bounceG()));
        return new double[] {acc.getX(), acc.getY(), acc.getZ(), gyro.getX(), gyro.getY(), gyro.getZ()};
    }

    /** The waveform of a step, twice a stride. */
    private double step(Activity activity, double phase) {
        double sum = 0;
        double amplitude = 1;
        for (int harmonic = 1; harmonic <= HARMONICS; harmonic++) {
            sum += amplitude * Math.cos(2 * harmonic * phase - (harmonic - 1) * (activity.skew() + walker.skew()));
            amplitude *= activity.impact() * walker.impact();
        }
        return sum;
    }

    private static Rotation tilt(Random random, double spreadRad) {
        Vector3D turn = gaussian(random, spreadRad);
        return new Rotation(turn, turn.getNorm(), RotationConvention.VECTOR_OPERATOR);
    }

    private static Vector3D gaussian(Random random, double spread) {
        return new Vector3D(random.nextGaussian(), random.nextGaussian(), random.nextGaussian()).scalarMultiply(spread);
    }
}
