package org.sagaimu.readers.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Unit;
import org.sagaimu.readers.internal.clock.Clock;
import org.sagaimu.readers.internal.table.Table;

/**
 * What is stated about a table: {@link ReadOptions}, checked and parsed.
 *
 * @param className turns a label column's text into its class
 */
record TableSettings(
        @Nullable Double rateHz,
        @Nullable Unit accUnit,
        @Nullable Unit gyroUnit,
        List<String> columns,
        UnaryOperator<String> className) {
    static TableSettings of(ReadOptions flags) {
        return new TableSettings(
                flags.rateHz() == null ? null : checkedRate(flags.rateHz(), "--rate-hz"),
                flags.accUnit() == null ? null : Unit.parse(Sensor.ACC, flags.accUnit(), "--acc-unit"),
                flags.gyroUnit() == null ? null : Unit.parse(Sensor.GYRO, flags.gyroUnit(), "--gyro-unit"),
                columnNames(String.join(" ", flags.columns())),
                UnaryOperator.identity());
    }

    TableSettings withColumns(List<String> names) {
        return new TableSettings(rateHz, accUnit, gyroUnit, names, className);
    }

    static double checkedRate(double rateHz, String place) {
        if (!(rateHz >= Clock.LOWEST_RATE_HZ && rateHz <= Clock.HIGHEST_RATE_HZ)) {
            throw new BadInputException(
                    place,
                    rateHz + " Hz is no IMU's rate",
                    "Give the samples a second with --rate-hz, from 1 to 100000");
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
