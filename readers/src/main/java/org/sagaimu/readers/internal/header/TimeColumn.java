package org.sagaimu.readers.internal.header;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A column whose name suggests a clock.
 *
 * @param ticksPerSecond none if the name has no unit
 */
public record TimeColumn(String title, int column, @Nullable Double ticksPerSecond) {
    /** In steps of a thousand. */
    private static final List<String> UNITS = List.of(
            "s|secs?|seconds?",
            "ms|msecs?|millis|milliseconds?",
            "us|usecs?|micros|microseconds?",
            "ns|nsecs?|nanos|nanoseconds?");

    private static final Pattern CLOCK = Pattern.compile(
            "time(?! ?zone)|epoch|elapsed|zeit|tiempo|temps|\\b(date|stamp|utc|unix|clock)\\b|^(t|ts)\\b");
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
            if (CLOCK.matcher(words).find() || UNITS.stream().anyMatch(words::matches)) {
                columns.add(new TimeColumn(header.get(column), column, unitOf(header.get(column))));
            }
        }
        return columns;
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
