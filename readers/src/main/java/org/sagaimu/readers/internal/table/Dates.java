package org.sagaimu.readers.internal.table;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a column of dates or times of day as seconds since 1970, taking them for UTC unless they name an offset. */
public final class Dates {
    private static final double DAY_S = 86_400;
    private static final Pattern STAMP = Pattern.compile(
            "(?:(\\d{1,4})([-/.])(\\d{1,2})[-/.](\\d{1,4})[ T_,]{1,3})?(\\d{1,2}):(\\d\\d?)(?::(\\d\\d?))?(?:[.,:](\\d{1,12}))?"
                    + " ?([AP]M)? ?(Z|UTC|GMT)? ?([-+]\\d\\d(?::?\\d\\d)?)?",
            Pattern.CASE_INSENSITIVE);

    private static final List<String> MONTHS =
            List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
    private static final String MONTH = "(?<month>" + String.join("|", MONTHS) + ")[a-z]{0,6}\\.?";
    private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? )?";
    private static final String DAY = "(?<day>\\d\\d?)(?:st|nd|rd|th|\\.)?";
    private static final String TIME = "(?<time>\\d\\d?:\\d.*)";

    /** Dates with a month's name: 5 Mar 2024, March 5, 2024, 2024-Mar-05, and the forms of ctime and java.util.Date. */
    private static final List<Pattern> NAMED_MONTH = Stream.of(
                    DAY + "[-/ ]?" + MONTH + "[-/ ]?(?<year>\\d{4}|\\d\\d)(?:[ T_,:]{1,3}| at )" + TIME,
                    MONTH + "[-/ ]" + DAY + ",?[-/ ](?<year>\\d{4})(?:[ T_,]{1,3}| at )" + TIME,
                    "(?<year>\\d{4})[-/ ]" + MONTH + "[-/ ]" + DAY + "[ T_,]{1,3}" + TIME,
                    MONTH + " {1,2}" + DAY + " " + TIME + " (?<year>\\d{4})")
            .map(form -> Pattern.compile(WEEKDAY + form, Pattern.CASE_INSENSITIVE))
            .toList();

    private static final Pattern COMPACT =
            Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)[ T_-](\\d\\d):?(\\d\\d):?(\\d\\d)");
    /** A zone's name, which says nothing that an offset before it does not: [Europe/London], (CET), CEST. */
    private static final Pattern ZONE_NAME = Pattern.compile(" ?(\\[[^\\[\\]]*]|\\([^()]*\\)| [A-Z]{2,4}T)$");

    private static final Pattern MIDNIGHT = Pattern.compile("[ T]0?0:00(:00(\\.0+)?)?$");
    /** The days of a spreadsheet from 1982 to 2064. */
    private static final Pattern SERIAL = Pattern.compile("[345]\\d{4}");

    private static final int LONGEST = 100;

    private double previous = Double.NaN;
    private @Nullable Integer offsetS;
    private @Nullable DateOrder guess;
    private @Nullable DateOrder order;

    /** Finds the order of day and month from the dates. */
    public Dates() {
        this(null);
    }

    /** Takes the order of dates that allow both. A date that allows only the other order changes it. */
    public Dates(@Nullable DateOrder order) {
        this.order = order;
    }

    /** Whether the text is a time of day without a date. */
    public static boolean isTimeOfDay(String text) {
        Matcher stamp = STAMP.matcher(text);
        return stamp.matches() && stamp.group(1) == null;
    }

    /** Joins a date, which a spreadsheet may give as its midnight or as a count of days, and a time of day. Without a date, it is the time alone. */
    public static String join(String date, String time) {
        if (SERIAL.matcher(date).matches()) {
            return LocalDate.of(1899, 12, 30).plusDays(Integer.parseInt(date)) + " " + time;
        }
        return date.isEmpty()
                ? time
                : (date.indexOf(':') < 0 ? date : MIDNIGHT.matcher(date).replaceFirst("")) + " " + time;
    }

    /** NaN if the text is no date. */
    public double seconds(String text) {
        Matcher stamp = STAMP.matcher(text);
        if (text.length() > LONGEST
                || (!stamp.matches() && !stamp.reset(inNumbers(text)).matches())) {
            return Double.NaN;
        }
        try {
            int offset =
                    stamp.group(11) == null ? 0 : ZoneOffset.of(stamp.group(11)).getTotalSeconds();
            double time = timeOfDay(stamp) - offset;
            offsetS = stamp.group(10) == null && stamp.group(11) == null ? null : Integer.valueOf(offset);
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

    /** Rewrites the rarer forms as year-month-day and a time. */
    private static String inNumbers(String text) {
        String plain = ZONE_NAME.matcher(text.replace('\u202f', ' ')).replaceFirst("");
        for (Pattern form : NAMED_MONTH) {
            Matcher date = form.matcher(plain);
            if (date.matches()) {
                String year = date.group("year");
                int month = MONTHS.indexOf(date.group("month").toLowerCase(Locale.ROOT)) + 1;
                return (year.length() == 2 ? "20" : "") + year + "-" + month + "-" + date.group("day") + " "
                        + ZONE_NAME.matcher(date.group("time")).replaceFirst("");
            }
        }
        return COMPACT.matcher(plain).replaceFirst("$1-$2-$3 $4:$5:$6");
    }

    /** The latest date's offset from UTC, in seconds; null if it named none. */
    public @Nullable Integer offsetS() {
        return offsetS;
    }

    public boolean sawAny() {
        return !Double.isNaN(previous);
    }

    /** The order that was taken for a first date which allows both; null if there was no need. */
    public @Nullable DateOrder guess() {
        return guess;
    }

    /** The order that was given, or that the dates have shown; null if there is none yet. */
    public @Nullable DateOrder order() {
        return order;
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

    /** Of two possible readings and with no known order, the one nearer the row before; in the first row, the month comes first after a slash. */
    private double day(Matcher stamp) {
        int a = Integer.parseInt(stamp.group(1));
        int b = Integer.parseInt(stamp.group(3));
        int c = Integer.parseInt(stamp.group(4));
        if (stamp.group(1).length() > 2) {
            return (double) LocalDate.of(a, b, c).toEpochDay();
        }
        int year = c < 100 ? 2000 + c : c;
        if (a > 12 || b > 12 || a == b) {
            double day =
                    (double) LocalDate.of(year, Math.min(a, b), Math.max(a, b)).toEpochDay();
            order = a == b ? order : a > b ? DateOrder.DMY : DateOrder.MDY;
            return day;
        }
        double monthFirst = (double) LocalDate.of(year, a, b).toEpochDay();
        double dayFirst = (double) LocalDate.of(year, b, a).toEpochDay();
        if (order != null) {
            return order == DateOrder.MDY ? monthFirst : dayFirst;
        } else if (Double.isNaN(previous)) {
            guess = stamp.group(2).equals("/") ? DateOrder.MDY : DateOrder.DMY;
            return guess == DateOrder.MDY ? monthFirst : dayFirst;
        }
        return Math.abs(monthFirst - previous / DAY_S) < Math.abs(dayFirst - previous / DAY_S) ? monthFirst : dayFirst;
    }
}
