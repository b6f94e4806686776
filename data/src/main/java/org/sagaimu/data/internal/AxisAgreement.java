package org.sagaimu.data.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.apache.commons.math3.geometry.euclidean.threed.RotationConvention;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * Notices an accelerometer and a gyroscope whose axes or signs disagree. When a device tilts, gravity must turn as the
 * gyroscope says.
 *
 * <p>An accelerometer with all three signs reversed passes, because its readings are those of a mirror image of the
 * motion. Only a comparison with other recordings can reveal that.
 */
public final class AxisAgreement {
    private static final double SMALLEST_TILT = Math.toRadians(15);
    private static final double GRAVITY_TOLERANCE_G = 0.2;
    private static final int MAX_WINDOWS = 1000;
    private static final int FEWEST_TILTS = 12;
    private static final int MAX_TILTS = 40;

    /** Other axes are proposed only if they leave less than this share of the error. */
    private static final double CLEAR_IMPROVEMENT = 0.5;

    /** An error up to this size needs no explanation. */
    private static final double USUAL_ERROR = Math.toRadians(8);

    private AxisAgreement() {}

    /** A warning for each placement and device whose sensors clearly disagree. */
    public static List<String> warnings(Dataset data) {
        if (!data.windowing().sensors().containsAll(List.of(Sensor.ACC, Sensor.GYRO))) {
            return List.of();
        }
        Map<String, List<Integer>> byDevice = IntStream.range(0, data.size())
                .boxed()
                .collect(Collectors.groupingBy(window -> device(data, window), TreeMap::new, Collectors.toList()));
        List<String> warnings = new ArrayList<>();
        byDevice.forEach((device, windows) -> betterMap(tilts(data, windows))
                .ifPresent(map -> warnings.add(warning(device, data.windowing().axes(), map))));
        return warnings;
    }

    private static String device(Dataset data, int window) {
        Map<String, String> labels =
                data.recordings().get(data.recording(window)).labels();
        return Sessions.DEVICE_TRACKS.stream()
                .map(track -> labels.getOrDefault(track, ""))
                .filter(label -> !label.isEmpty())
                .collect(Collectors.joining(" "));
    }

    private static String warning(String device, Axes given, AxisMap ofGyro) {
        return (device.isEmpty() ? "" : device + ": ")
                + "gravity does not turn as the gyroscope says, so an axis is flipped or swapped; the two agree with "
                + corrections(ofGyro)
                        .map(correction -> "--axes " + given.then(correction))
                        .collect(Collectors.joining(" or "))
                + " (a manifest's column axes does the same for single files)";
    }

    /** If the gyroscope needs a rotation, the accelerometer could take the opposite one instead, with either sign. */
    private static Stream<Axes> corrections(AxisMap ofGyro) {
        AxisMap back = ofGyro.inverse();
        AxisMap ofAcc = back.negatedAxes() < 2 ? back : back.then(AxisMap.NEGATION);
        return ofGyro.isRotation()
                ? Stream.of(Axes.of(Sensor.ACC, ofAcc), Axes.of(Sensor.GYRO, ofGyro))
                : Stream.of(Axes.of(Sensor.GYRO, ofGyro));
    }

    /** The map of the gyroscope that explains the tilts far better than its axes as they are, if there is one. */
    private static Optional<AxisMap> betterMap(List<Tilt> tilts) {
        double asRecorded = tilts.size() < FEWEST_TILTS ? 0 : medianError(tilts, AxisMap.IDENTITY);
        if (asRecorded <= USUAL_ERROR) {
            return Optional.empty();
        }
        return AxisMap.all().stream()
                .map(map -> Map.entry(map, medianError(tilts, map)))
                .min(Map.Entry.comparingByValue())
                .filter(best -> best.getValue() < CLEAR_IMPROVEMENT * asRecorded)
                .map(Map.Entry::getKey);
    }

    private static double medianError(List<Tilt> tilts, AxisMap ofGyro) {
        return new Median()
                .evaluate(tilts.stream().mapToDouble(tilt -> tilt.error(ofGyro)).toArray());
    }

    private static List<Tilt> tilts(Dataset data, List<Integer> windows) {
        int length = data.length();
        int span = Math.min(length, 2 * (int) Math.round(data.windowing().rateHz()));
        List<Tilt> tilts = new ArrayList<>();
        for (int window : Split.evenSample(windows, MAX_WINDOWS)) {
            float[] values = data.window(window);
            for (int start = 0; start + span <= length; start += span) {
                Tilt tilt = new Tilt(
                        axes(values, start, span, length),
                        axes(values, Sensor.AXES * length + start, span, length),
                        data.durationS(window) / length);
                if (tilt.isClear()) {
                    tilts.add(tilt);
                }
            }
        }
        return Split.evenSample(tilts, MAX_TILTS);
    }

    private static float[][] axes(float[] window, int first, int count, int length) {
        return IntStream.range(0, Sensor.AXES)
                .mapToObj(axis -> Arrays.copyOfRange(window, first + axis * length, first + axis * length + count))
                .toArray(float[][]::new);
    }

    /** About two seconds of readings, {@code [axis][time]}. The mean acceleration of each half stands for gravity. */
    private record Tilt(float[][] acc, float[][] gyro, double stepS) {
        boolean isClear() {
            Vector3D before = mean(0, half());
            Vector3D after = mean(half(), acc[0].length);
            return Math.abs(before.getNorm() - 1) < GRAVITY_TOLERANCE_G
                    && Math.abs(after.getNorm() - 1) < GRAVITY_TOLERANCE_G
                    && Vector3D.angle(before, after) > SMALLEST_TILT;
        }

        /** The angle between the two halves' gravity, once the rotation that the gyroscope measured is undone. */
        double error(AxisMap ofGyro) {
            float[][] rates = ofGyro.apply(gyro);
            Rotation attitude = Rotation.IDENTITY;
            Vector3D[] halves = {at(acc, 0), Vector3D.ZERO};
            for (int time = 1; time < acc[0].length; time++) {
                Vector3D turn = new Vector3D(stepS / 2, at(rates, time - 1), stepS / 2, at(rates, time));
                if (turn.getNorm() > 0) {
                    attitude = attitude.applyTo(new Rotation(turn, turn.getNorm(), RotationConvention.VECTOR_OPERATOR));
                }
                int half = time < half() ? 0 : 1;
                halves[half] = halves[half].add(attitude.applyTo(at(acc, time)));
            }
            return Math.atan2(halves[0].crossProduct(halves[1]).getNorm(), halves[0].dotProduct(halves[1]));
        }

        private int half() {
            return acc[0].length / 2;
        }

        private Vector3D mean(int from, int to) {
            Vector3D sum = Vector3D.ZERO;
            for (int time = from; time < to; time++) {
                sum = sum.add(at(acc, time));
            }
            return sum.scalarMultiply(1.0 / (to - from));
        }

        private static Vector3D at(float[][] axes, int time) {
            return new Vector3D(axes[0][time], axes[1][time], axes[2][time]);
        }
    }
}
