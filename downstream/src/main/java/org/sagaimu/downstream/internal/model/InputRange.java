package org.sagaimu.downstream.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.stat.StatUtils;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.GravitySign;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Split;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.signal.Quantiles;

/**
 * What a model's training windows were like, so that it can say when its input is not.
 *
 * @param gravityG the median length of a window's mean acceleration
 * @param leastAccG the first percentile of a window's root-mean-square acceleration
 * @param mostAccG the 99th
 * @param mostGyroRadS the 99th of its rotation
 * @param postures directions of gravity that cover those seen, and then a sample of them, which shows the usual ones.
 *     Empty if they are unknown
 */
public record InputRange(
        double gravityG, double leastAccG, double mostAccG, double mostGyroRadS, List<List<Double>> postures) {
    /** For imported weights, whose training windows are not at hand: people moving, with gravity. */
    public static final InputRange HUMAN_MOTION = new InputRange(1, 0.9, 2, 5, List.of());

    private static final int MOST_SAMPLED = 5000;
    private static final int SAMPLED_POSTURES = 200;
    private static final double GRAVITY_G = 0.5;
    private static final double TOLERATED_FACTOR = 2;
    private static final double SAME_POSTURE = Math.toRadians(15);
    private static final double OTHER_POSTURE = Math.toRadians(45);

    public static InputRange of(Dataset data, int[] windows) {
        List<Sizes> sizes = Sizes.of(data.windows(Split.evenSample(windows, MOST_SAMPLED)), data.windowing());
        List<Vector3D> seen = sizes.stream()
                .map(Sizes::gravity)
                .filter(gravity -> gravity.getNorm() > GRAVITY_G)
                .toList();
        List<List<Double>> postures = new ArrayList<>();
        for (Vector3D gravity : seen) {
            if (!isNear(postures, gravity, SAME_POSTURE)) {
                postures.add(posture(gravity));
            }
        }
        Split.evenSample(seen, SAMPLED_POSTURES).forEach(gravity -> postures.add(posture(gravity)));
        return new InputRange(
                percentile(sizes, window -> window.gravity.getNorm(), 50),
                percentile(sizes, Sizes::acc, 1),
                percentile(sizes, Sizes::acc, 99),
                percentile(sizes, Sizes::gyro, 99),
                postures);
    }

    /** How most of these windows differ from the training ones, as sentences. */
    public List<String> warnings(List<float[]> windows, Windowing windowing) {
        List<Sizes> sizes = Sizes.of(windows, windowing);
        double gravity = percentile(sizes, window -> window.gravity.getNorm(), 50);
        double acc = percentile(sizes, Sizes::acc, 50);
        List<String> warnings = new ArrayList<>();
        if (acc > TOLERATED_FACTOR * mostAccG) {
            warnings.add("The acceleration is on a far larger scale than in training. Check --acc-unit.");
        } else if ((gravity < GRAVITY_G) != (gravityG < GRAVITY_G)) {
            warnings.add(
                    gravity < GRAVITY_G
                            ? "The acceleration holds no gravity, but the training data did. Use the total acceleration, and check --acc-unit."
                            : "The acceleration holds gravity, but the training data did not. Use the linear acceleration.");
        } else if (acc < leastAccG / TOLERATED_FACTOR) {
            warnings.add("The acceleration is on a far smaller scale than in training. Check --acc-unit.");
        } else if (gravity >= GRAVITY_G
                && !postures.isEmpty()
                && 2
                                * sizes.stream()
                                        .filter(window -> isNear(postures, window.gravity, OTHER_POSTURE))
                                        .count()
                        < sizes.size()) {
            warnings.add(
                    "Gravity points where it never did in training. Check the order and signs of the axes, which --axes changes, and how the device is worn.");
        }
        if (percentile(sizes, Sizes::gyro, 75) > TOLERATED_FACTOR * mostGyroRadS) {
            warnings.add("The rotation is on a far larger scale than in training. Check --gyro-unit.");
        }
        return warnings;
    }

    /** A warning if the accelerometer seems to have the other sign than in training. */
    public Optional<String> signWarning(Dataset data) {
        return GravitySign.againstTraining(
                data, postures.stream().map(InputRange::direction).toList());
    }

    private static List<Double> posture(Vector3D gravity) {
        return Arrays.stream(gravity.normalize().toArray())
                .map(value -> Math.rint(100 * value) / 100)
                .boxed()
                .toList();
    }

    private static Vector3D direction(List<Double> posture) {
        return new Vector3D(posture.get(0), posture.get(1), posture.get(2));
    }

    private static boolean isNear(List<List<Double>> postures, Vector3D gravity, double angle) {
        return postures.stream()
                .anyMatch(posture -> gravity.dotProduct(direction(posture)) >= Math.cos(angle) * gravity.getNorm());
    }

    private static double percentile(List<Sizes> sizes, ToDoubleFunction<Sizes> size, double percent) {
        return Quantiles.percentile(sizes.stream().mapToDouble(size), percent);
    }

    /** Of one window; zero for a sensor that it lacks. */
    private record Sizes(Vector3D gravity, double acc, double gyro) {
        static List<Sizes> of(List<float[]> windows, Windowing windowing) {
            return windows.stream()
                    .map(window -> {
                        double[][] acc = axes(window, windowing, Sensor.ACC);
                        return new Sizes(
                                new Vector3D(Arrays.stream(acc)
                                        .mapToDouble(StatUtils::mean)
                                        .toArray()),
                                rootMeanSquare(acc),
                                rootMeanSquare(axes(window, windowing, Sensor.GYRO)));
                    })
                    .toList();
        }

        private static double[][] axes(float[] window, Windowing windowing, Sensor sensor) {
            int length = windowing.length();
            int first = windowing.sensors().indexOf(sensor) * Sensor.AXES * length;
            double[][] axes = new double[Sensor.AXES][length];
            for (int i = 0; first >= 0 && i < Sensor.AXES * length; i++) {
                axes[i / length][i % length] = window[first + i];
            }
            return axes;
        }

        private static double rootMeanSquare(double[][] axes) {
            return Math.sqrt(Arrays.stream(axes).mapToDouble(StatUtils::sumSq).sum() / axes[0].length);
        }
    }
}
