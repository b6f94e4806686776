package org.sagaimu.data.internal.read;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Sensor;

/** A unit that a sensor's values may be saved in. */
enum Unit {
    G(Sensor.ACC, "g", 1),
    MILLI_G(Sensor.ACC, "mg", 1000),
    METRES_PER_S2(Sensor.ACC, "m/s2", 9.80665),
    RADIANS_PER_S(Sensor.GYRO, "rad/s", 1),
    DEGREES_PER_S(Sensor.GYRO, "deg/s", 180 / Math.PI);

    private final Sensor sensor;
    private final String id;
    private final double perSagaUnit;

    Unit(Sensor sensor, String id, double perSagaUnit) {
        this.sensor = sensor;
        this.id = id;
        this.perSagaUnit = perSagaUnit;
    }

    static List<Unit> of(Sensor sensor) {
        return Arrays.stream(values()).filter(unit -> unit.sensor == sensor).toList();
    }

    static Unit parse(Sensor sensor, String text, String place) {
        // Compatibility normalisation turns a superscript two into a plain one.
        String id = Normalizer.normalize(text, Normalizer.Form.NFKC).strip().replace("^", "");
        return of(sensor).stream()
                .filter(unit -> unit.id.equalsIgnoreCase(id))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        place, "'" + text + "' is not a unit of " + sensor.id(), "Use " + choices(sensor)));
    }

    static String choices(Sensor sensor) {
        return of(sensor).stream().map(Unit::id).collect(Collectors.joining(" or "));
    }

    String id() {
        return id;
    }

    /** How many of this unit make one g, or one rad/s. */
    double perSagaUnit() {
        return perSagaUnit;
    }

    /** Converts in place to g or rad/s. */
    void convert(float[][] axes) {
        for (float[] axis : axes) {
            for (int row = 0; row < axis.length; row++) {
                axis[row] = (float) (axis[row] / perSagaUnit);
            }
        }
    }
}
