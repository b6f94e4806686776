package org.sagaimu.readers.internal.labels;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sagaimu.readers.internal.table.DateOrder;
import org.sagaimu.readers.internal.table.Dates;
import org.sagaimu.readers.internal.table.Table;

/**
 * A time as a label file writes it.
 *
 * @param value ticks, or seconds; for {@link Form#COLONS}, seconds with two parts read as minutes and seconds
 * @param timeOfDayS for {@link Form#COLONS}, seconds with two parts read as hours and minutes
 * @param dayFirstS the date and time, read with the day first; NaN if there is no date
 * @param monthFirstS the same with the month first
 */
record Stamp(Form form, double value, double timeOfDayS, double dayFirstS, double monthFirstS) {
    private static final Pattern COLONS = Pattern.compile("(?:(\\d{1,4}):)?(\\d{1,4}):(\\d\\d?(?:[.,]\\d{1,9})?)");

    enum Form {
        /** A number without a unit. */
        TICKS,
        SECONDS,
        /** Such as 0:18, 14:07:30 or 2:07 PM. */
        COLONS,
        DATE
    }

    /** {@code perSecond} is null if the number's unit is not stated. */
    static Stamp ofNumber(double number, @Nullable Double perSecond) {
        return new Stamp(
                perSecond == null ? Form.TICKS : Form.SECONDS,
                perSecond == null ? number : number / perSecond,
                0,
                Double.NaN,
                Double.NaN);
    }

    /** The value is NaN if the text is no time. */
    static Stamp ofText(String text, Dates dates) {
        Matcher parts = COLONS.matcher(text);
        double dateS = dates.seconds(text);
        if (parts.matches()) {
            double hours = parts.group(1) == null ? 0 : Double.parseDouble(parts.group(1));
            return new Stamp(
                    Form.COLONS,
                    3600 * hours
                            + 60 * Double.parseDouble(parts.group(2))
                            + Double.parseDouble(parts.group(3).replace(',', '.')),
                    dateS,
                    Double.NaN,
                    Double.NaN);
        }
        return new Stamp(text.matches("\\d\\d?:.*") ? Form.COLONS : Form.DATE, dateS, dateS, Double.NaN, Double.NaN)
                .on("", text);
    }

    /** The same stamp, dated by its text and perhaps by the cell of a column of dates. */
    Stamp on(String date, String text) {
        String both = Dates.join(date, text);
        return Dates.isTimeOfDay(both)
                ? this
                : new Stamp(
                        form,
                        value,
                        timeOfDayS,
                        new Dates(DateOrder.DMY).seconds(both),
                        new Dates(DateOrder.MDY).seconds(both));
    }

    Stamp plus(double amount) {
        return new Stamp(form, value + amount, timeOfDayS + amount, dayFirstS + amount, monthFirstS + amount);
    }

    /** The same time of day on the next date. */
    Stamp nextDay() {
        return new Stamp(form, value, timeOfDayS, dayFirstS + 86_400, monthFirstS + 86_400);
    }

    static Stamp of(Table table, int column, @Nullable Double perSecond, Dates dates) {
        return table.isNumber(column) ? ofNumber(table.number(column), perSecond) : ofText(table.text(column), dates);
    }
}
