package org.sagaimu.data.internal.read;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.table.Table;

/**
 * What each column of a plain table holds.
 *
 * @param time the time column, or -1
 * @param channels the column of each axis of each of the sensors
 * @param others the remaining named columns, which may hold labels
 */
record Columns(List<String> names, int time, List<Sensor> sensors, int[] channels, int[] others) {
    private static final Set<String> SKIPPED = Set.of("", "-");

    /** Understands the names; a refusal points at the table's current line. */
    static Columns of(Table table, List<String> names) {
        List<Sensor> sensors = Arrays.stream(Sensor.values())
                .filter(sensor -> !Collections.disjoint(sensor.channels(), names))
                .toList();
        if (sensors.isEmpty()) {
            throw table.refusal(
                    "no column is named acc_x, gyro_x or mag_x",
                    "Put such a header on the first line, or name the columns in order with --columns, such as time,acc_x,acc_y,acc_z (- skips one)");
        }
        requireDistinct(table, names);
        List<String> channels =
                sensors.stream().flatMap(sensor -> sensor.channels().stream()).toList();
        for (String channel : channels) {
            if (!names.contains(channel)) {
                throw table.refusal(
                        "there is no column " + channel,
                        "Give a sensor all three axes, in the header or with --columns");
            }
        }
        List<String> times = names.stream().filter(Clock::isTime).toList();
        if (times.size() > 1) {
            throw table.refusal(
                    String.join(" and ", times) + " could each be the time", "Skip all but one with - in --columns");
        }
        int[] others = names.stream()
                .filter(name -> !SKIPPED.contains(name) && !channels.contains(name) && !times.contains(name))
                .mapToInt(names::indexOf)
                .toArray();
        return new Columns(
                names,
                times.isEmpty() ? -1 : names.indexOf(times.get(0)),
                sensors,
                channels.stream().mapToInt(names::indexOf).toArray(),
                others);
    }

    static void requireDistinct(Table table, List<String> names) {
        Set<String> seen = new HashSet<>();
        for (String name : names) {
            if (!SKIPPED.contains(name) && !seen.add(name)) {
                throw table.refusal("two columns are named " + name, "Rename or remove one");
            }
        }
    }

    boolean hasTime() {
        return time >= 0;
    }
}
