package org.sagaimu.readers.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Quantiles;
import org.sagaimu.data.internal.signal.Unit;
import org.sagaimu.readers.internal.clock.Clock;
import org.sagaimu.readers.internal.table.DateOrder;
import org.sagaimu.readers.internal.table.Table;

/**
 * What is stated about a table: {@link ReadOptions}, checked and parsed.
 *
 * @param axes as the user wrote them
 * @param className turns a label column's text into its class
 */
record TableSettings(
        @Nullable Double rateHz,
        @Nullable Unit accUnit,
        @Nullable Unit gyroUnit,
        List<String> columns,
        @Nullable DateOrder dateOrder,
        String axes,
        UnaryOperator<String> className) {
    static TableSettings of(ReadOptions flags) {
        return new TableSettings(
                flags.rateHz() == null ? null : checkedRate(flags.rateHz(), "--rate-hz"),
                flags.accUnit() == null ? null : Unit.parse(Sensor.ACC, flags.accUnit(), "--acc-unit"),
                flags.gyroUnit() == null ? null : Unit.parse(Sensor.GYRO, flags.gyroUnit(), "--gyro-unit"),
                columnNames(String.join(" ", flags.columns())),
                flags.dateOrder().isEmpty() ? null : DateOrder.parse(flags.dateOrder(), "--date-order"),
                flags.axes(),
                UnaryOperator.identity());
    }

    /** For a published table, in m/s2 and rad/s. */
    static TableSettings published(@Nullable Double rateHz, String columns, UnaryOperator<String> className) {
        return new TableSettings(
                rateHz, Unit.METRES_PER_S2, Unit.RADIANS_PER_S, columnNames(columns), null, "", className);
    }

    /** Refuses what is stated here of files that fix their own columns, rate and units, unless it agrees with them. */
    void requireAgreement(String place, List<Unit> units, List<ReadContext.Accepted> recordings) {
        double ownHz = Quantiles.median(
                recordings.stream().mapToDouble(recording -> recording.leading().rateHz()));
        String flag = !columns.isEmpty()
                ? "columns"
                : accUnit != null && !units.contains(accUnit)
                        ? "acc-unit"
                        : gyroUnit != null && !units.contains(gyroUnit)
                                ? "gyro-unit"
                                : rateHz != null && Math.abs(rateHz / ownHz - 1) > 0.1 ? "rate-hz" : "";
        if (!flag.isEmpty()) {
            throw new BadInputException(
                    place,
                    "its format fixes the rate, units and columns, and --" + flag + " says otherwise",
                    "Leave out --" + flag + ", or " + flag.replace('-', '_') + " in a manifest or settings file");
        }
    }

    TableSettings withColumns(List<String> names) {
        return new TableSettings(rateHz, accUnit, gyroUnit, names, dateOrder, axes, className);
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
