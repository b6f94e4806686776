package org.sagaimu.data.internal.read;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.table.Table;

/** What the user has stated about a plain table: {@link ReadOptions}, checked and parsed. */
record TableSettings(
        @Nullable Double rateHz,
        @Nullable Unit accUnit,
        @Nullable Unit gyroUnit,
        List<String> columns) {
    static TableSettings of(ReadOptions flags) {
        return new TableSettings(
                flags.rateHz() == null ? null : checkedRate(flags.rateHz(), "--rate-hz"),
                flags.accUnit() == null ? null : Unit.parse(Sensor.ACC, flags.accUnit(), "--acc-unit"),
                flags.gyroUnit() == null ? null : Unit.parse(Sensor.GYRO, flags.gyroUnit(), "--gyro-unit"),
                columnNames(String.join(" ", flags.columns())));
    }

    static double checkedRate(double rateHz, String place) {
        if (!(rateHz >= Clock.LOWEST_RATE_HZ && rateHz <= Clock.HIGHEST_RATE_HZ)) {
            throw new BadInputException(
                    place, rateHz + " Hz is no IMU's rate", "Give the samples a second, from 1 to 100000");
        }
        return rateHz;
    }

    /** Splits at spaces, commas or semicolons. */
    static List<String> columnNames(String list) {
        return Arrays.stream(list.split("[\\h,;]+"))
                .filter(name -> !name.isEmpty())
                .map(Table::name)
                .toList();
    }
}
