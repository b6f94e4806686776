package org.sagaimu.readers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sagaimu.readers.internal.Tables.load;
import static org.sagaimu.readers.internal.Tables.table;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.data.BadInputException;

/** The limits of the manual, just inside and just outside. */
class LimitsTest {
    private static final String HEADER = "time_s,ax,ay,az";

    @TempDir
    Path folder;

    private void assertEdge(IntFunction<String> text, int limit, String refusal) {
        assertThat(load(Tables.write(folder.resolve("a.csv"), text.apply(limit)))
                        .summary()
                        .mean())
                .containsKey("acc_z");
        assertThatThrownBy(() -> load(Tables.write(folder.resolve("a.csv"), text.apply(limit + 1))))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(refusal);
    }

    private static String rows(String header, IntFunction<String> end) {
        return table(header, 40, i -> i / 20.0 + ",0,0,1" + end.apply(i));
    }

    @Test
    void ratesRunFromOneToAHundredThousand() {
        assertEdge(tenths -> table(HEADER, 40, i -> i * tenths / 10.0 + ",0,0,1"), 10, "only 1 to 100,000 Hz");
        assertEdge(
                kilohertz -> table(HEADER, 40, i -> i / (1000.0 * kilohertz) + ",0,0,1"), 100, "only 1 to 100,000 Hz");
    }

    @Test
    void aThousandLinesMayStandAboveTheHeader() {
        assertEdge(lines -> "note\n".repeat(lines) + rows(HEADER, i -> ""), 1000, "no header");
    }

    @Test
    void rowsHaveALimitOfCellsAndOfCharacters() {
        assertEdge(cells -> rows(HEADER, i -> i == 20 ? ",".repeat(cells - 4) : ""), 4096, "4,096 cells");
        assertEdge(
                length ->
                        rows(HEADER + ",note", i -> "," + (i == 20 ? "n".repeat(length - "1.0,0,0,1,".length()) : "")),
                65_536,
                "65,536 characters");
    }

    @Test
    void aTableMayHold256Streams() {
        assertEdge(
                users -> table(
                        "user,time_s,x (g),y (g),z (g)", 3 * users, i -> i % users + "," + i / users / 20.0 + ",0,0,1"),
                256,
                "by its column user");
    }

    @Test
    void aReadingMayBeABillion() {
        assertEdge(
                value -> table("time_s,x (g),y (g),z (g)", 40, i -> i / 20.0 + ",0,0," + value),
                1_000_000_000,
                "too large");
    }

    @Test
    void aClockMaySpanAHundredYears() {
        assertEdge(
                years -> table(HEADER, 40, i -> (i < 39 ? i / 20.0 : years * 365.25 * 86_400) + ",0,0,1"),
                100,
                "over 100 years");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.gt3x", "a.xlsx"})
    void formatsThatAreZipsMayNotUnpackWithoutEnd(String name) throws IOException {
        Path file = Files.write(folder.resolve(name), Tables.zip(Map.of("log.bin", new byte[80_000_000])));
        assertThatThrownBy(() -> load(file)).hasMessageContaining("500 times its size");
    }

    @Test
    void aWorkbookMayNotHoldAHugeCell() throws IOException {
        Path file =
                Files.write(folder.resolve("a.xlsx"), Tables.zip(Map.of("xl/sharedStrings.xml", new byte[2_000_000])));
        assertThatThrownBy(() -> load(file)).hasMessageContaining("a cell of over 1 MB");
    }

    @Test
    void aZipThatUnpacksTooFarIsRefusedBeforeItsRowsAreParsed() throws IOException {
        String text =
                "time_s,ax,ay,az\n" + "\n".repeat(3_000_000) + "0,no,number,here\n".repeat(9) + "\n".repeat(80_000_000);
        Path file = Files.write(
                folder.resolve("a.zip"), Tables.zip(Map.of("a.csv", text.getBytes(StandardCharsets.UTF_8))));
        assertThatThrownBy(() -> load(file)).hasMessageContaining("500 times its size");
    }
}
