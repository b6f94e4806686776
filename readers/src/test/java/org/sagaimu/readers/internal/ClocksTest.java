package org.sagaimu.readers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sagaimu.readers.internal.Tables.load;
import static org.sagaimu.readers.internal.Tables.table;
import static org.sagaimu.readers.internal.Tables.warnings;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Summary;

/** Each way of writing the times of one 50 Hz signal must give the windows that plain seconds give. */
class ClocksTest {
    private static final String SENSOR = ",acc_x (g),acc_y (g),acc_z (g)";
    private static final int ROWS = 1000;
    private static final LocalDateTime START = LocalDateTime.of(2023, 10, 29, 1, 59, 50);

    @TempDir
    Path folder;

    private Path timed(String title, IntFunction<Object> time) {
        return Tables.write(
                folder.resolve("a.csv"), table(title + SENSOR, ROWS, i -> time.apply(i) + "," + Tables.wave(i)));
    }

    private void assertPlain(Dataset data, float tolerance) {
        Dataset plain = load(Tables.write(
                folder.resolve("plain.csv"), table("time_s" + SENSOR, ROWS, i -> i / 50.0 + "," + Tables.wave(i))));
        assertThat(data.size()).isEqualTo(plain.size());
        assertThat(data.summary().gaps()).isZero();
        for (int window = 0; window < data.size(); window++) {
            assertThat(data.window(window)).containsExactly(plain.window(window), within(tolerance));
        }
    }

    private static String date(LocalDateTime time, String pattern) {
        return DateTimeFormatter.ofPattern(pattern, Locale.US).format(time);
    }

    @ParameterizedTest
    @ValueSource(doubles = {200, 655.36, 32, 8, 200_000, 0.0003333333})
    void aStatedRateSettlesTicksOfAnyLength(double step) {
        assertPlain(load(timed("timestamp", i -> 1000 + i * step), 50), 1e-4f);
    }

    @Test
    void aClockThatStatesItsUnitWinsOverAWrongRateWithAWarning() {
        Dataset data = load(timed("time_ms", i -> 20 * i), 100);
        assertPlain(data, 0);
        assertThat(warnings(data)).contains("does not tick at the stated 100");
    }

    @Test
    void otherCalendarsBecomeSecondsSince1970() {
        Dataset dotnet = load(timed("timestamp", i -> 638_000_000_000_000_000L + 200_000L * i));
        assertPlain(dotnet, 1e-3f);
        assertThat(dotnet.startS(0))
                .isEqualTo(Instant.parse("2022-09-28T22:13:20Z").getEpochSecond());
        Dataset days = load(timed("time", i -> 45_292 + i / 50.0 / 86_400));
        assertPlain(days, 1e-3f);
        assertThat(days.startS(0))
                .isCloseTo(Instant.parse("2024-01-01T00:00:00Z").getEpochSecond(), within(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"2, 0", "3, 0", "50, 0", "4, 1", "10, 1", "20, 2"})
    void packetsThatShareOrBunchTheirTimesAreSpreadOut(int size, int apartMs) {
        Dataset data = load(timed("timestamp", i -> 1_700_000_000_000L + i / size * size * 20L + i % size * apartMs));
        assertPlain(data, 1e-3f);
        assertThat(data.startS(0)).isEqualTo(1.7e9);
    }

    @ParameterizedTest
    @CsvSource({"100, 1", "10, 8"})
    void aStatedRateShowsSlowerBurstsAndLongerPausesToBePackets(int size, int apartMs) {
        assertPlain(load(timed("time_ms", i -> i / size * size * 20L + i % size * apartMs), 50), 1e-3f);
    }

    @Test
    void wholeSecondsKeepTheirDatesAndTheirGaps() {
        Dataset data = load(timed(
                "time", i -> date(START.plusSeconds((i + 20) / 50 + (i < 480 ? 0 : 30)), "uuuu-MM-dd HH:mm:ss")));
        assertThat(data.startS(0) - START.toEpochSecond(ZoneOffset.UTC)).isCloseTo(0.4, within(1e-3));
        assertThat(data.summary().gaps()).isOne();
        assertThat(data.summary().sourceRateHz()).isCloseTo(50, within(0.01));
    }

    @Property(tries = 20, seed = "3")
    void packetsThatArriveLateAtRandomKeepAnEvenRate(@ForAll long seed) throws IOException {
        int[] delaysMs = new Random(seed).ints(600, 0, 45).toArray();
        Path file = Files.createTempFile("packets", ".csv");
        Summary summary = load(Files.writeString(
                        file,
                        table("time_ms" + SENSOR, 3000, i -> i / 5 * 100 + delaysMs[i / 5] + "," + Tables.wave(i))))
                .summary();
        Files.delete(file);
        assertThat(summary.gaps()).isZero();
        assertThat(summary.sourceRateHz()).isCloseTo(50, within(0.1));
    }

    @Test
    void regularPausesAreGapsAndNotPackets() {
        Summary summary =
                load(timed("time", i -> i / 100 * 60_000 + i % 100 * 20)).summary();
        assertThat(summary.gaps()).isEqualTo(9);
        assertThat(summary.sourceRateHz()).isEqualTo(50);
    }

    @Test
    void countersRollOver() {
        assertPlain(load(timed("time_us", i -> (4_290_000_000L + 20_000L * i) % (1L << 32))), 1e-5f);
        assertPlain(load(timed("time_us", i -> 2_140_000_000 + 20_000 * i)), 1e-5f);
        assertPlain(load(timed("time_ms", i -> (60_000 + 20 * i) % 65_536)), 1e-5f);
    }

    @Test
    void theAutumnChangeKeepsTheOrderAndTheIntervals() {
        timed(
                "time",
                i -> date(START.plusNanos(20_000_000L * i).minusHours(i < 500 ? 0 : 1), "uuuu-MM-dd HH:mm:ss.SSS"));
        assertPlain(load(folder.resolve("a.csv")), 1e-4f);
        Tables.write(
                folder.resolve("i.csv"),
                "start,end,activity\n2023-10-29 01:59:50,2023-10-29 01:59:55,sit\n2023-10-29 01:59:55,2023-10-29 02:00:00,lie\n");
        Tables.write(folder.resolve("manifest.csv"), "file,intervals\na.csv,i.csv\n");
        assertThat(load(folder).summary().labels().get("activity")).isEqualTo(Map.of("sit", 5, "lie", 15));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "d MMM uuuu HH:mm:ss.SSS",
                "dd-MMM-uu HH:mm:ss.SSS",
                "MMMM d, uuuu 'at' h:mm:ss.SSS a",
                "EEE MMM dd HH:mm:ss.SSS 'GMT' uuuu",
                "uuuu-MMM-dd HH:mm:ss.SSS",
                "uuuuMMdd'T'HHmmss.SSS",
                "uuuu-MM-dd'T'HH:mm:ss.SSS'+00:00[Europe/London]'",
                "uuuu-MM-dd HH:mm:ss.SSS '(UTC)'"
            })
    void datesAreReadInTheirManyForms(String pattern) {
        Dataset data = load(timed("time", i -> '"' + date(START.plusNanos(20_000_000L * i), pattern) + '"'));
        assertPlain(data, 1e-4f);
        assertThat(data.startS(0)).isEqualTo(START.toEpochSecond(ZoneOffset.UTC));
    }

    @Test
    void filesAreMergedOnTheClockOfTheDevice() {
        Tables.write(
                folder.resolve("acc.csv"),
                table(
                        "phone time (ms),sensor time (ms)" + SENSOR,
                        200,
                        i -> 20 * i + "," + (5000 + 20 * i) + "," + Tables.wave(i)));
        Tables.write(
                folder.resolve("gyro.csv"),
                table(
                        "phone time (ms),sensor time (ms),x (rad/s),y (rad/s),z (rad/s)",
                        200,
                        i -> 380 + 20 * i + "," + (5000 + 20 * i) + "," + Tables.wave(i)));
        float[] window = load(folder).window(1);
        assertThat(Arrays.copyOfRange(window, 60, 80)).containsExactly(Arrays.copyOf(window, 20));
    }
}
