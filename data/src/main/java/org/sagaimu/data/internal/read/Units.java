package org.sagaimu.data.internal.read;

import java.util.EnumMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Sensor;

/** Brings plain tables to Saga's units, inferring those that are not stated where the values leave no doubt. */
final class Units {
    /** Gyroscopes saturate at 2000 deg/s, which is 35 rad/s. */
    private static final double FASTEST_SENSOR_RAD_S = 35;

    private static final double FASTEST_BODY_RAD_S = 15;

    /** Turning tilts gravity, so a true 1 rad/s moves the accelerometer by at least this many g. */
    private static final double LEAST_G_PER_RAD_S = 0.02;

    private final Warnings warnings;

    /** The first place at which each gyroscope unit was inferred. */
    private final Map<Unit, String> inferredRotation = new EnumMap<>(Unit.class);

    Units(Warnings warnings) {
        this.warnings = warnings;
    }

    static double norm(float[][] axes, int row) {
        double x = axes[0][row];
        double y = axes[1][row];
        double z = axes[2][row];
        return Math.sqrt(x * x + y * y + z * z);
    }

    /** Converts in place. Safe to call from several threads. */
    void convert(String place, Map<Sensor, float[][]> samples, TableSettings settings, double stepS) {
        float[][] acc = samples.get(Sensor.ACC);
        if (acc != null) {
            (settings.accUnit() != null ? settings.accUnit() : inferAcceleration(place, acc, stepS)).convert(acc);
        }
        float[][] gyro = samples.get(Sensor.GYRO);
        if (gyro != null) {
            (settings.gyroUnit() != null ? settings.gyroUnit() : inferRotation(place, gyro, acc)).convert(gyro);
        }
    }

    /** A still recording in deg/s can pass for rad/s on its own, but not beside a lively one. */
    synchronized void requireAgreement() {
        if (inferredRotation.size() > 1) {
            throw ambiguous(
                    String.valueOf(inferredRotation.get(Unit.RADIANS_PER_S)),
                    Sensor.GYRO,
                    "its rotation looks like rad/s, but that of " + inferredRotation.get(Unit.DEGREES_PER_S)
                            + " like deg/s");
        }
    }

    /** Over a second, motion averages out and gravity remains. */
    private Unit inferAcceleration(String place, float[][] acc, double stepS) {
        int rows = acc[0].length;
        int block = (int) Math.max(1, Math.min(rows, Math.round(1 / stepS)));
        double gravity = Quantiles.median(IntStream.range(0, rows / block)
                .mapToObj(index -> completeRows(acc, index * block, (index + 1) * block))
                .filter(moments -> moments.count() > 0)
                .mapToDouble(moments -> new Vector3D(moments.mean(0), moments.mean(1), moments.mean(2)).getNorm()));
        for (Unit unit : Unit.of(Sensor.ACC)) {
            if (gravity > 0.6 * unit.perSagaUnit() && gravity < 1.4 * unit.perSagaUnit()) {
                return inferred(place, Sensor.ACC, unit);
            }
        }
        throw ambiguous(
                place,
                Sensor.ACC,
                "the unit of acceleration is unclear, as its steady part of " + (float) gravity
                        + " is not gravity in any");
    }

    private Unit inferRotation(String place, float[][] gyro, float @Nullable [][] accInG) {
        double peak = Quantiles.percentile(IntStream.range(0, gyro[0].length).mapToDouble(row -> norm(gyro, row)), 99);
        boolean degrees = peak > FASTEST_SENSOR_RAD_S;
        boolean radians = peak <= FASTEST_BODY_RAD_S && accInG != null && spread(accInG) >= LEAST_G_PER_RAD_S * peak;
        if (!degrees && !radians) {
            throw ambiguous(place, Sensor.GYRO, "rotation of up to " + (float) peak + " could be in rad/s or in deg/s");
        }
        Unit unit = degrees ? Unit.DEGREES_PER_S : Unit.RADIANS_PER_S;
        synchronized (this) {
            inferredRotation.merge(unit, place, (a, b) -> a.compareTo(b) <= 0 ? a : b);
        }
        return inferred(place, Sensor.GYRO, unit);
    }

    private static double spread(float[][] axes) {
        Moments moments = completeRows(axes, 0, axes[0].length);
        return new Vector3D(moments.std(0), moments.std(1), moments.std(2)).getNorm();
    }

    private static Moments completeRows(float[][] axes, int from, int to) {
        return Moments.of(
                axes,
                IntStream.range(from, to)
                        .filter(row -> !Double.isNaN(norm(axes, row)))
                        .toArray());
    }

    private Unit inferred(String place, Sensor sensor, Unit unit) {
        warnings.add(
                place,
                "%s is taken to be in %s, judging by its values; --%s-unit states it"
                        .formatted(sensor.id(), unit.id(), sensor.id()));
        return unit;
    }

    private static BadInputException ambiguous(String place, Sensor sensor, String cause) {
        return new BadInputException(
                place,
                cause,
                "State it with --%s-unit (%s), or with %s_unit in manifest.csv"
                        .formatted(sensor.id(), Unit.choices(sensor), sensor.id()));
    }
}
