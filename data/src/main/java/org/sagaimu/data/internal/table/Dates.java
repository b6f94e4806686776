package org.sagaimu.data.internal.table;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a column of dates or times of day as seconds since 1970, taking them for UTC unless they name an offset. */
public final class Dates {
    private static final double DAY_S = 86_400;
    private static final Pattern STAMP = Pattern.compile(
            "(?:(\\d{1,4})([-/.])(\\d{1,2})[-/.](\\d{1,4})[ T_,]{1,3})?(\\d{1,2}):(\\d\\d?)(?::(\\d\\d?))?(?:[.,:](\\d{1,12}))?"
                    + " ?([AP]M)? ?(?:Z|UTC|GMT)? ?([-+]\\d\\d(?::?\\d\\d)?)?",
            Pattern.CASE_INSENSITIVE);

    private double previous = Double.NaN;
    private boolean guessedOrder;

    /** NaN if the text is no date. */
    public double seconds(String text) {
        Matcher stamp = STAMP.matcher(text);
        if (!stamp.matches()) {
            return Double.NaN;
        }
        try {
            double time = timeOfDay(stamp)
                    - (stamp.group(10) == null
                            ? 0
                            : ZoneOffset.of(stamp.group(10)).getTotalSeconds());
            if (stamp.group(1) != null) {
                time += day(stamp) * DAY_S;
            } else if (!Double.isNaN(previous)) {
                // Midnight may have passed.
                time += Math.rint((previous - time) / DAY_S) * DAY_S;
            }
            previous = time;
            return time;
        } catch (DateTimeException noSuchDate) {
            return Double.NaN;
        }
    }

    public boolean sawAny() {
        return !Double.isNaN(previous);
    }

    /** Whether the first date could be read with either the day or the month first. */
    public boolean guessedOrder() {
        return guessedOrder;
    }

    private static double timeOfDay(Matcher stamp) {
        int first = Integer.parseInt(stamp.group(5));
        int second = Integer.parseInt(stamp.group(6));
        double fraction = stamp.group(8) == null ? 0 : Double.parseDouble("0." + stamp.group(8));
        if (stamp.group(7) == null && stamp.group(8) != null) {
            // A spreadsheet's minutes and seconds.
            return 60 * first + second + fraction;
        }
        int hour = stamp.group(9) == null ? first : first % 12 + (stamp.group(9).equalsIgnoreCase("PM") ? 12 : 0);
        return 3600 * hour + 60 * second + (stamp.group(7) == null ? 0 : Integer.parseInt(stamp.group(7))) + fraction;
    }

    /** Of two possible readings, the one nearer the row before; in the first row, the month comes first after a slash. */
    private double day(Matcher stamp) {
        int a = Integer.parseInt(stamp.group(1));
        int b = Integer.parseInt(stamp.group(3));
        int c = Integer.parseInt(stamp.group(4));
        if (stamp.group(1).length() > 2) {
            return (double) LocalDate.of(a, b, c).toEpochDay();
        }
        int year = c < 100 ? 2000 + c : c;
        if (a > 12 || b > 12 || a == b) {
            return (double) LocalDate.of(year, Math.min(a, b), Math.max(a, b)).toEpochDay();
        }
        double monthFirst = (double) LocalDate.of(year, a, b).toEpochDay();
        double dayFirst = (double) LocalDate.of(year, b, a).toEpochDay();
        if (Double.isNaN(previous)) {
            guessedOrder = true;
            return stamp.group(2).equals("/") ? monthFirst : dayFirst;
        }
        return Math.abs(monthFirst - previous / DAY_S) < Math.abs(dayFirst - previous / DAY_S) ? monthFirst : dayFirst;
    }
}
