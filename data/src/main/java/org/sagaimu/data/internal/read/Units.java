package org.sagaimu.data.internal.read;

import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.header.Unit;
import org.sagaimu.data.internal.signal.Quantiles;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.data.internal.table.SourceFile;

/** Infers the units that are not stated, where the values leave no doubt. Thread-safe. */
final class Units {
    private static final double LEAST_GRAVITY_G = 0.6;
    private static final double MOST_GRAVITY_G = 1.4;

    /** Gyroscopes saturate at 2000 deg/s, which is 35 rad/s. */
    private static final double FASTEST_SENSOR_RAD_S = 35;

    private static final double FASTEST_BODY_RAD_S = 15;

    /** Turning tilts gravity, so a true 1 rad/s moves the accelerometer by at least this many g. */
    private static final double LEAST_G_PER_RAD_S = 0.02;

    /** The first place at which each gyroscope unit was inferred. */
    private final Map<Unit, String> inferredRotation = new EnumMap<>(Unit.class);

    /** The unit in which the steady part of the samples is gravity. */
    static Optional<Unit> ofGravity(Samples acc) {
        double steady = acc.steadyNorm();
        return Unit.of(Sensor.ACC).stream()
                .filter(unit ->
                        steady > LEAST_GRAVITY_G * unit.perSagaUnit() && steady < MOST_GRAVITY_G * unit.perSagaUnit())
                .findFirst();
    }

    static Unit inferAcceleration(SourceFile file, Samples acc) {
        return inferred(
                file,
                ofGravity(acc)
                        .orElseThrow(() -> ambiguous(
                                file.place(),
                                Sensor.ACC,
                                "the unit of acceleration is unclear, as its steady part of " + (float) acc.steadyNorm()
                                        + " is not gravity in any")));
    }

    /** {@code accSpreadG} is how much the acceleration varies, or NaN if there is none. */
    Unit inferRotation(SourceFile file, Samples gyro, double accSpreadG) {
        double peak = Quantiles.percentile(IntStream.range(0, gyro.size()).mapToDouble(gyro::norm), 99);
        boolean degrees = peak > FASTEST_SENSOR_RAD_S && peak < 2 * Math.toDegrees(FASTEST_SENSOR_RAD_S);
        boolean radians = peak <= FASTEST_BODY_RAD_S && accSpreadG >= LEAST_G_PER_RAD_S * peak;
        if (!degrees && !radians) {
            throw ambiguous(
                    file.place(), Sensor.GYRO, "the unit of rotation is unclear from values of up to " + (float) peak);
        }
        Unit unit = degrees ? Unit.DEGREES_PER_S : Unit.RADIANS_PER_S;
        synchronized (this) {
            inferredRotation.merge(unit, file.place(), (a, b) -> a.compareTo(b) <= 0 ? a : b);
        }
        return inferred(file, unit);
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

    private static Unit inferred(SourceFile file, Unit unit) {
        String sensor = unit.sensor().id();
        file.warn("%s is taken to be in %s, judging by its values; --%s-unit states it"
                .formatted(sensor, unit.id(), sensor));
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
