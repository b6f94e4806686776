package org.sagaimu.data.internal.signal;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Sensor;

/** A unit that a sensor's values may be saved in. */
public enum Unit {
    G(Sensor.ACC, "g", 1, "g'?s?"),
    MILLI_G(Sensor.ACC, "mg", 1000, "mg|millig"),
    METRES_PER_S2(Sensor.ACC, "m/s2", 9.80665, "m(per|p)?s(ec)?(2|s)"),
    RADIANS_PER_S(Sensor.GYRO, "rad/s", 1, "rad(ians?)?(per|p)?s(ec(ond)?)?1?"),
    DEGREES_PER_S(Sensor.GYRO, "deg/s", 180 / Math.PI, "(deg(rees?)?|°|o)(per|p)?s(ec(ond)?)?1?|dps"),
    MILLIDEGREES_PER_S(Sensor.GYRO, "mdeg/s", 180_000 / Math.PI, "mdegs|mdps");

    /** Gyroscopes saturate at 2000 deg/s, which is 35 rad/s. */
    public static final double FASTEST_SENSOR_RAD_S = 35;

    private final Sensor sensor;
    private final String id;
    private final double perSagaUnit;
    private final Pattern spellings;

    Unit(Sensor sensor, String id, double perSagaUnit, String spellings) {
        this.sensor = sensor;
        this.id = id;
        this.perSagaUnit = perSagaUnit;
        this.spellings = Pattern.compile(spellings);
    }

    public static List<Unit> of(Sensor sensor) {
        return Arrays.stream(values()).filter(unit -> unit.sensor == sensor).toList();
    }

    public static Optional<Unit> spelt(String text) {
        String letters = Normalizer.normalize(text, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\d°']", "");
        return Arrays.stream(values())
                .filter(unit -> unit.spellings.matcher(letters).matches())
                .findFirst();
    }

    public static Unit parse(Sensor sensor, String text, String place) {
        return spelt(text)
                .filter(unit -> unit.sensor == sensor)
                .orElseThrow(() -> new BadInputException(
                        place, "'" + text + "' is not a unit of " + sensor.id(), "Use " + choices(sensor)));
    }

    /** The unit in which acceleration of this steady size is gravity. */
    public static Optional<Unit> ofGravity(double size) {
        return of(Sensor.ACC).stream()
                .filter(unit -> size > 0.6 * unit.perSagaUnit && size < 1.4 * unit.perSagaUnit)
                .findFirst();
    }

    /** Degrees a second, if rotation peaks above what a gyroscope can measure in rad/s. */
    public static Optional<Unit> ofFastRotation(double peak) {
        return peak > FASTEST_SENSOR_RAD_S && peak < 2 * Math.toDegrees(FASTEST_SENSOR_RAD_S)
                ? Optional.of(DEGREES_PER_S)
                : Optional.empty();
    }

    /** Tells the user that this unit was inferred. */
    public String inferenceWarning() {
        return "%s is taken to be in %s, judging by its values; --%s-unit states it"
                .formatted(sensor.id(), id, sensor.id());
    }

    public static String choices(Sensor sensor) {
        return of(sensor).stream().map(Unit::id).collect(Collectors.joining(" or "));
    }

    public Sensor sensor() {
        return sensor;
    }

    public String id() {
        return id;
    }

    /** How many of this unit make one g, or one rad/s. */
    public double perSagaUnit() {
        return perSagaUnit;
    }

    /** To g or rad/s. */
    public Samples convert(Samples samples) {
        return samples.over(perSagaUnit);
    }
}
