package org.sagaimu.readers.internal.header;

import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;
import org.sagaimu.data.internal.Sensor;

/** What three columns measure. The first constant whose words occur in a name is the one that it names. */
public enum Quantity {
    ROTATION(Sensor.GYRO, "gyr|giro|rotation(?! ?vec)|rot ?rate|angular|ang ?vel|omega"),
    FIELD(Sensor.MAG, "\\bmagn?\\b|magnet|compass"),
    /** Acceleration that is said to have had gravity taken out. Its values may show otherwise. */
    LINEAR(Sensor.ACC, "(\\blin|linear|user|free|body) ?(acc|a\\b)|acc\\w* ?lin|(without|no|excluding) ?grav"),
    ACCELERATION(Sensor.ACC, "(\\b|total|raw|high ?g)acc(l|e)?\\b|accel|acel|beschl|g ?force"),
    GRAVITY(Sensor.ACC, "grav");

    private final Sensor sensor;
    private final Pattern words;

    Quantity(Sensor sensor, String words) {
        this.sensor = sensor;
        this.words = Pattern.compile(words);
    }

    public Sensor sensor() {
        return sensor;
    }

    static Optional<Quantity> named(String words) {
        return Arrays.stream(values())
                .filter(quantity -> quantity.words.matcher(words).find())
                .findFirst();
    }

    /** The letters of {@code ax}, {@code gFx} or {@code w_x}, also after the name of a chip such as {@code bmi160}. */
    static Optional<Quantity> abbreviated(String words) {
        String letters = words.replaceAll("^[a-z]{3,4} \\d{3,5}\\b|\\d|\\b(imu|raw|sensor)\\b| ", "");
        return Optional.ofNullable(
                switch (letters) {
                    case "a", "ac", "gf" -> ACCELERATION;
                    case "l", "la" -> LINEAR;
                    case "g", "gy", "w" -> ROTATION;
                    case "m", "b" -> FIELD;
                    default -> null;
                });
    }

    static Quantity of(Sensor sensor) {
        return switch (sensor) {
            case ACC -> ACCELERATION;
            case GYRO -> ROTATION;
            case MAG -> FIELD;
        };
    }
}
