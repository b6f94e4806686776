package org.sagaimu.downstream.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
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

    private static final int MAX_SAMPLED = 5000;
    private static final int SAMPLED_POSTURES = 200;
    /** Live input is judged by this many of its latest windows. */
    private static final int JUDGED_TOGETHER = 3;

    private static final double GRAVITY_G = 0.5;
    private static final double TOLERATED_FACTOR = 2;
    private static final double SAME_POSTURE = Math.toRadians(15);
    private static final double OTHER_POSTURE = Math.toRadians(45);

    public static InputRange of(Dataset data, int[] windows) {
        List<Sizes> sizes = Sizes.of(data.windows(Split.evenSample(windows, MAX_SAMPLED)), data.windowing());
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
        return warningsOf(Sizes.of(windows, windowing), windowing);
    }

    /** Takes the windows of one stream, and gives each of their {@link #warnings} once. */
    public Consumer<float[]> watch(Windowing windowing, Consumer<String> warn) {
        List<Sizes> latest = new ArrayList<>();
        Set<String> said = new HashSet<>();
        double[] axis = new double[windowing.length()];
        return window -> {
            if (latest.size() == JUDGED_TOGETHER) {
                latest.remove(0);
            }
            latest.add(Sizes.of(window, windowing, axis));
            for (String warning : warningsOf(latest, windowing)) {
                if (said.add(warning)) {
                    warn.accept(warning);
                }
            }
        };
    }

    private List<String> warningsOf(List<Sizes> all, Windowing windowing) {
        // The first of several devices speaks for them, unless it is absent.
        List<Sizes> sizes = all.stream()
                .filter(window -> windowing.devices() == 1 || window.acc > 0)
                .toList();
        if (sizes.isEmpty()) {
            return List.of();
        }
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
        double least = Math.cos(angle) * gravity.getNorm();
        for (List<Double> posture : postures) {
            if (gravity.dotProduct(new Vector3D(posture.get(0), posture.get(1), posture.get(2))) >= least) {
                return true;
            }
        }
        return false;
    }

    private static double percentile(List<Sizes> sizes, ToDoubleFunction<Sizes> size, double percent) {
        double[] values = new double[sizes.size()];
        Arrays.setAll(values, i -> size.applyAsDouble(sizes.get(i)));
        return Quantiles.sortForPercentile(values, percent);
    }

    /** Of one window; zero for a sensor that it lacks. */
    private record Sizes(Vector3D gravity, double acc, double gyro) {
        static List<Sizes> of(List<float[]> windows, Windowing windowing) {
            double[] axis = new double[windowing.length()];
            return windows.stream().map(window -> of(window, windowing, axis)).toList();
        }

        /** Each axis passes through {@code samples}. */
        static Sizes of(float[] window, Windowing windowing, double[] samples) {
            double[] means = new double[Sensor.AXES];
            double[] acc = new double[Sensor.AXES];
            double[] gyro = new double[Sensor.AXES];
            for (int axis = 0; axis < Sensor.AXES; axis++) {
                read(window, windowing.sensors().indexOf(Sensor.ACC), axis, samples);
                means[axis] = StatUtils.mean(samples);
                acc[axis] = StatUtils.sumSq(samples);
                read(window, windowing.sensors().indexOf(Sensor.GYRO), axis, samples);
                gyro[axis] = StatUtils.sumSq(samples);
            }
            return new Sizes(
                    new Vector3D(means),
                    Math.sqrt(Arrays.stream(acc).sum() / samples.length),
                    Math.sqrt(Arrays.stream(gyro).sum() / samples.length));
        }

        private static void read(float[] window, int sensor, int axis, double[] samples) {
            for (int t = 0; t < samples.length; t++) {
                samples[t] = sensor < 0 ? 0 : window[(sensor * Sensor.AXES + axis) * samples.length + t];
            }
        }
    }
}
