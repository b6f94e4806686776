package org.sagaimu.data.internal;

import java.util.List;
import java.util.Locale;

/** A three-axis sensor. Channels always come in the order of these constants. */
public enum Sensor {
    /** Acceleration in g. */
    ACC,
    /** Rotation in rad/s. */
    GYRO,
    /** The magnetic field divided by its norm. */
    MAG;

    public static final int AXES = 3;

    public static Sensor parse(String id) {
        return Ids.parse("sensor", id, values(), Sensor::id);
    }

    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }

    public List<String> channels() {
        return List.of(id() + "_x", id() + "_y", id() + "_z");
    }
}
