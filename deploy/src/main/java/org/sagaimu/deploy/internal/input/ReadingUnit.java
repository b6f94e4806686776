package org.sagaimu.deploy.internal.input;

import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Unit;

/**
 * What a raw reading of 1 stands for: a unit, or the sensitivity that a data sheet gives for one count.
 *
 * @param size in g or rad/s
 * @param name as in {@code m/s2}, {@code 0.244 mg} or {@code 1/16.4 deg/s}
 */
public record ReadingUnit(double size, String name) {
    private static final String NUMBER = "\\d*\\.?\\d+(?:[eE]-?\\d+)?";
    private static final Pattern FORM = Pattern.compile(
            "(?:(?<factor>(?<over>" + NUMBER + ")(?:/(?<under>" + NUMBER + "))?) *)?(?<unit>[^\\d\\s/.,+-].*)");

    /** Text that is no unit of the sensor is refused at {@code place}. */
    public static ReadingUnit parse(Sensor sensor, String text, String place) {
        Matcher form = FORM.matcher(text.strip());
        return (form.matches() ? Unit.spelt(form.group("unit")) : Optional.<Unit>empty())
                .filter(unit -> unit.sensor() == sensor)
                .map(unit -> new ReadingUnit(
                        number(form, "over") / number(form, "under") / unit.perSagaUnit(),
                        form.group("factor") == null ? unit.id() : form.group("factor") + " " + unit.id()))
                .filter(unit -> unit.size > 1e-12 && unit.size < 1e6)
                .orElseThrow(() -> new BadInputException(
                        place,
                        "'" + text + "' is not a unit of " + sensor.id(),
                        "Use " + Unit.choices(sensor) + ", or the size of one count, as in " + examples(sensor)));
    }

    /** Common sensitivities, in the two forms that data sheets use. */
    static String examples(Sensor sensor) {
        return sensor == Sensor.ACC ? "0.244mg or 1/4096g" : "70mdeg/s or 1/16.4deg/s";
    }

    private static double number(Matcher form, String group) {
        return Double.parseDouble(Objects.requireNonNullElse(form.group(group), "1"));
    }
}
