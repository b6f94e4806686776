package org.sagaimu.deploy.internal.input;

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
    /** Text that is no unit of the sensor is refused at {@code place}. */
    public static ReadingUnit parse(Sensor sensor, String text, String place) {
        Unit unit = Unit.parse(sensor, text, place);
        if (unit.zero() != 0) {
            throw new BadInputException(
                    place,
                    "an export takes no counts with an offset",
                    "Subtract it on the device, and give the scale alone with " + place);
        }
        return new ReadingUnit(1 / unit.perSagaUnit(), unit.id());
    }

    /** Common sensitivities, in the two forms that data sheets use. */
    static String examples(Sensor sensor) {
        return sensor == Sensor.ACC ? "0.244mg or 1/4096g" : "70mdeg/s or 1/16.4deg/s";
    }
}
