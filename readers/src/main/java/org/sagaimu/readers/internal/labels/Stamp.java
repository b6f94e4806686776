package org.sagaimu.readers.internal.labels;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sagaimu.readers.internal.table.Dates;
import org.sagaimu.readers.internal.table.Table;

/**
 * A time as a label file writes it.
 *
 * @param value ticks, or seconds; for {@link Form#COLONS}, seconds with two parts read as minutes and seconds
 * @param timeOfDayS for {@link Form#COLONS}, seconds with two parts read as hours and minutes
 */
record Stamp(Form form, double value, double timeOfDayS) {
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
        return perSecond == null ? new Stamp(Form.TICKS, number, 0) : new Stamp(Form.SECONDS, number / perSecond, 0);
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
                    dateS);
        }
        return new Stamp(text.matches("\\d\\d?:.*") ? Form.COLONS : Form.DATE, dateS, dateS);
    }

    static Stamp of(Table table, int column, @Nullable Double perSecond, Dates dates) {
        return table.isNumber(column) ? ofNumber(table.number(column), perSecond) : ofText(table.text(column), dates);
    }
}
