package org.sagaimu.readers.internal.header;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.readers.internal.table.Dates;
import org.sagaimu.readers.internal.table.Table;

/**
 * A column whose name suggests a clock.
 *
 * @param ticksPerSecond none if the name has no unit
 * @param dateColumn where the dates of its times of day stand; -1 if there are none
 */
public record TimeColumn(String title, int column, @Nullable Double ticksPerSecond, int dateColumn) {
    private static final Pattern DATE = Pattern.compile("^(?!.*birth).*\\b(date|datum|data|fecha|day|dd|yy(yy)?)\\b");
    private static final Pattern TEMPERATURE = Pattern.compile("t\\W*_?(°|º|deg\\w* ?)?([cfk]|celsius)\\W*");
    private static final Pattern START =
            Pattern.compile("(?i)^\\W*(?:\\w+[ _])?start[ _]?(?:date|time|date[ _/]?time)[\\s:=,;\"]*(.*\\w)");

    /** In steps of a thousand. */
    private static final List<String> UNITS = List.of(
            "s|secs?|seconds?",
            "ms|msecs?|millis|millisecs?|milliseconds?",
            "us|usecs?|micros|microsecs?|microseconds?",
            "ns|nsecs?|nanos|nanosecs?|nanoseconds?");

    private static final Pattern CLOCK = Pattern.compile(
            "time(?! ?zone)|epoch|elapsed|zeit|tiempo|temps|\\b(date|stamp|utc|unix|clock|hh mm|tv)\\b|^(t|ts)\\b");
    private static final Pattern STATED_RATE = Pattern.compile(
            "(?:sampl\\w* ?_?(?:rate|freq\\w*)|(?:update|data|output)[ _]?rate|^\\W*(?:rate|freq\\w*|fs))\\W*(?:hz\\W*)?(\\d+(?:[.,]\\d+)?)\\s*(k)?");
    private static final Pattern ANY_RATE = Pattern.compile("(?<![\\d.,])(\\d+(?:[.,]\\d+)?) ?(k)?hz");

    private static final Pattern ON_DEVICE =
            Pattern.compile("sensor|device|hardware|creation|\\b(event|imu|board|chip)\\b");

    /** Whether the name says that the sensor's own clock gave the times, rather than the phone that received them. */
    public boolean isOnDevice() {
        return ON_DEVICE.matcher(Name.words(Name.plain(title))).find();
    }

    /** The ticks a second that a column's name states, as {@code start_ms} and {@code Stop (s)} do; null if it does not. */
    public static @Nullable Double unitOf(String title) {
        Name name = Name.of(title);
        return unitIn(name.unit().isEmpty() ? Name.words(name.subject()) : name.unit());
    }

    public static List<TimeColumn> find(List<String> header) {
        List<TimeColumn> columns = new ArrayList<>();
        for (int column = 0; column < header.size(); column++) {
            Name name = Name.of(header.get(column));
            String words = Name.words(name.subject());
            if ((CLOCK.matcher(words).find() || UNITS.stream().anyMatch(words::matches))
                    && !TEMPERATURE
                            .matcher(header.get(column).toLowerCase(Locale.ROOT))
                            .matches()) {
                columns.add(new TimeColumn(header.get(column), column, unitOf(header.get(column)), -1));
            }
        }
        return columns;
    }

    /** This column with the nearest column of dates, if the table's current row shows that it needs one. */
    public TimeColumn dated(List<String> header, Table table) {
        String time = table.raw(column);
        return !Dates.isTimeOfDay(time)
                ? this
                : IntStream.range(0, header.size())
                        .filter(other -> DATE.matcher(Name.words(Name.plain(header.get(other))))
                                        .find()
                                && isDate(Dates.join(table.raw(other), time)))
                        .boxed()
                        .min(Comparator.comparingInt(other -> Math.abs(other - column)))
                        .map(other -> new TimeColumn(title, column, ticksPerSecond, other))
                        .orElse(this);
    }

    private static boolean isDate(String text) {
        return !Dates.isTimeOfDay(text) && !Double.isNaN(new Dates().seconds(text));
    }

    /** The time in the table's current row, with its date if that stands apart. */
    public String text(Table table) {
        return dateColumn < 0 ? table.raw(column) : Dates.join(table.raw(dateColumn), table.raw(column));
    }

    /** The date and time at which some lines of text say that a recording starts, in one line or in two. */
    public static Optional<String> startIn(List<String> lines) {
        List<String> parts = lines.stream()
                .flatMap(line -> START.matcher(line.substring(0, Math.min(line.length(), 300)))
                        .results())
                .map(start -> start.group(1))
                .limit(8)
                .toList();
        return Stream.concat(
                        parts.stream(),
                        parts.stream().flatMap(date -> parts.stream().map(time -> Dates.join(date, time))))
                .filter(TimeColumn::isDate)
                .findFirst();
    }

    private static @Nullable Double unitIn(String words) {
        for (int power = UNITS.size() - 1; power >= 0; power--) {
            if (words.matches("(.* )?(" + UNITS.get(power) + ")( .*)?")) {
                return Math.pow(1000, power);
            }
        }
        return null;
    }

    /** The sampling rate that some lines of text state, or else the only frequency that they mention. */
    public static Optional<Double> rateIn(List<String> lines) {
        for (Pattern pattern : List.of(STATED_RATE, ANY_RATE)) {
            List<Double> rates = lines.stream()
                    .flatMap(line -> pattern.matcher(Name.plain(line.substring(0, Math.min(line.length(), 300))))
                            .results())
                    .map(rate ->
                            Double.parseDouble(rate.group(1).replace(',', '.')) * (rate.group(2) == null ? 1 : 1000))
                    .distinct()
                    .toList();
            if (rates.size() == 1) {
                return Optional.of(rates.get(0));
            }
        }
        return Optional.empty();
    }
}
