package org.sagaimu.data.internal.signal;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Sensor;

/**
 * A unit that a sensor's values may be saved in, or the scale of its raw counts.
 *
 * @param perSagaUnit how many of this unit make one g, or one rad/s
 * @param zero the value that stands for no acceleration or rotation
 */
public record Unit(Sensor sensor, String id, double perSagaUnit, double zero) {
    public static final Unit G = new Unit(Sensor.ACC, "g", 1, 0);
    public static final Unit MILLI_G = new Unit(Sensor.ACC, "mg", 1000, 0);
    public static final Unit METRES_PER_S2 = new Unit(Sensor.ACC, "m/s2", 9.80665, 0);
    public static final Unit RADIANS_PER_S = new Unit(Sensor.GYRO, "rad/s", 1, 0);
    public static final Unit DEGREES_PER_S = new Unit(Sensor.GYRO, "deg/s", 180 / Math.PI, 0);
    public static final Unit MILLIDEGREES_PER_S = new Unit(Sensor.GYRO, "mdeg/s", 180_000 / Math.PI, 0);

    /** Gyroscopes saturate at 2000 deg/s, which is 35 rad/s. */
    public static final double FASTEST_SENSOR_RAD_S = 35;

    private static final Map<Unit, Pattern> SPELLINGS = Map.of(
            G, Pattern.compile("g'?s?"),
            MILLI_G, Pattern.compile("mg|millig"),
            METRES_PER_S2, Pattern.compile("m(per|p)?s(ec)?(2|s)"),
            RADIANS_PER_S, Pattern.compile("rad(ians?)?(per|p)?s(ec(ond)?)?1?"),
            DEGREES_PER_S, Pattern.compile("(deg(rees?)?|°|o)(per|p)?s(ec(ond)?)?1?|dps"),
            MILLIDEGREES_PER_S, Pattern.compile("mdegs|mdps"));

    private static final String NUMBER = "\\d*\\.?\\d+(?:[eE]-?\\d+)?";

    /** Counts per unit as in 8192/g, or the size of a count as in 0.244mg and 1/4096g; then the count at zero. */
    private static final Pattern COUNTS = Pattern.compile(
            "(?i)(?<scale>(?<per>" + NUMBER + ") *(?:lsb|counts?)? */|(?<over>" + NUMBER + ")(?:/(?<under>" + NUMBER
                    + "))?) *(?<unit>[^\\d\\s/.,+-].*?) *(?<zero>(?!(?<=[s^])-[12]$)[+-] *" + NUMBER + ")?");

    private static List<Unit> of(Sensor sensor) {
        return SPELLINGS.keySet().stream()
                .filter(unit -> unit.sensor == sensor)
                .sorted(Comparator.comparingDouble(Unit::perSagaUnit))
                .toList();
    }

    /** The unit that a name stands for. */
    public static Optional<Unit> spelt(String text) {
        String letters = Normalizer.normalize(text, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\d°']", "");
        return SPELLINGS.entrySet().stream()
                .filter(unit -> unit.getValue().matcher(letters).matches())
                .map(Map.Entry::getKey)
                .findFirst();
    }

    /** Reads a unit's name or a scale of counts. Other text is refused at {@code place}. */
    public static Unit parse(Sensor sensor, String text, String place) {
        return spelt(text)
                .or(() -> ofCounts(text.strip()))
                .filter(unit -> unit.sensor == sensor)
                .orElseThrow(() -> new BadInputException(
                        place,
                        "'" + text + "' is not a unit of " + sensor.id(),
                        "Use " + choices(sensor) + ", or the scale of raw counts, as in "
                                + (sensor == Sensor.ACC ? "4096/g or 0.244mg" : "16.4/dps or 70mdeg/s")));
    }

    private static Optional<Unit> ofCounts(String text) {
        Matcher form = COUNTS.matcher(text);
        if (!form.matches()) {
            return Optional.empty();
        }
        double counts = number(form, "per", 1) * number(form, "under", 1) / number(form, "over", 1);
        String scale = form.group("per") == null ? form.group("scale") : "1/" + form.group("per");
        double zero = number(form, "zero", 0);
        return spelt(form.group("unit"))
                .map(unit -> new Unit(
                        unit.sensor,
                        scale + " " + unit.id
                                + (zero == 0
                                        ? ""
                                        : " from "
                                                + form.group("zero")
                                                        .replace("+", "")
                                                        .strip()),
                        counts * unit.perSagaUnit,
                        zero))
                .filter(unit ->
                        unit.perSagaUnit > 1e-6 && unit.perSagaUnit < 1e12 && Math.abs(zero) <= Samples.LARGEST);
    }

    private static double number(Matcher form, String group, double absent) {
        return form.group(group) == null
                ? absent
                : Double.parseDouble(form.group(group).replace(" ", ""));
    }

    /** Whether this is a scale of raw counts. */
    public boolean isCounts() {
        return !SPELLINGS.containsKey(this);
    }

    /** The unit in which acceleration of this steady size is gravity. */
    public static Optional<Unit> ofGravity(double size) {
        return of(Sensor.ACC).stream()
                .filter(unit -> size > 0.6 * unit.perSagaUnit && size < 1.4 * unit.perSagaUnit)
                .findFirst();
    }

    /**
     * The unit in which these samples hold gravity. Without gravity, the means of single seconds can be as large in a
     * smaller unit, but they scatter in size and cancel out over time.
     */
    public static Optional<Unit> ofGravity(Samples acc) {
        double steady = acc.steadyNorm();
        return ofGravity(steady)
                .filter(unit -> unit.isMostlyOneG(acc)
                        || acc.meanNorm() > steady / 2
                        || (!unit.equals(G) && acc.spread() < 4 * unit.perSagaUnit));
    }

    /** Whether the means of most seconds are close to 1 g in this unit. */
    public boolean isMostlyOneG(Samples acc) {
        double[] seconds = acc.steadyNorms();
        return 2
                        * Arrays.stream(seconds)
                                .filter(norm -> Math.abs(norm / perSagaUnit - 1) < 0.12)
                                .count()
                > seconds.length;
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

    /** To g or rad/s. */
    public Samples convert(Samples samples) {
        return samples.over(perSagaUnit, zero);
    }
}
