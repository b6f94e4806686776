package org.sagaimu.readers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.ReadOptions;

class LabelTableTest {
    @TempDir
    Path home;

    @BeforeEach
    void writeRecordings() throws IOException {
        Files.createDirectories(home.resolve("data/ann"));
        for (String name : List.of("ann/desk.csv", "-bob.csv")) {
            Files.writeString(
                    home.resolve("data").resolve(name),
                    Tables.table("time,acc_x,acc_y,acc_z", 90, row -> (100 + row / 20.0) + ",0,0,1"));
        }
    }

    private Dataset load(String table) throws IOException {
        return Datasets.load(
                home.resolve("data"),
                ReadOptions.NONE,
                Tables.WINDOWS,
                Files.writeString(home.resolve("labels.csv"), table));
    }

    @Test
    void rowsLabelWindowsOnTheRecordingsClockAndEmptyCellsLabelNothing() throws IOException {
        Dataset data = load("""
                recording,start,end,activity,mood
                ann/desk.csv,100,102,sit,
                ann/desk.csv,101,103,,calm
                '-bob.csv,102.000,104.5,walk
                desk.csv,103,104,stand,
                nobody.csv,0,1,,
                """);
        assertThat(Tables.labels(data, "activity"))
                .containsExactly("none", "none", "walk", "walk", "sit", "sit", "none", "stand");
        assertThat(Tables.labels(data, "mood"))
                .containsExactly("none", "none", "none", "none", "none", "calm", "calm", "none");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "carl.csv,100,101,sit | such as -bob.csv",
                "ann/desk.csv,0,3,sit | runs from 100.000 to 104.500 s",
                "ann/desk.csv,102,101,sit | does not end after it starts",
                "ann/desk.csv,,101,sit | lacks a time",
                "ann/desk.csv,100,101,sit,down | more cells"
            })
    void aWrongRowIsRefusedByItsLine(String row, String message) {
        assertThatThrownBy(() -> load("recording,start,end,activity\n" + row + "\n"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("labels.csv, line 2", message);
    }

    @Test
    void contradictionsMissingValuesAndConstantSignalsAreWarnedOfByTheirLine() throws IOException {
        assertThat(Tables.warnings(load("""
                recording,start,end,activity
                ann/desk.csv,100,102,sit
                ann/desk.csv,101.99,103,stand
                ann/desk.csv,102,104,walk
                ann/desk.csv,104,104.5,N/A
                """)))
                .contains("line 4: the row overrides an earlier one", "line 5: a label such as N/A")
                .contains("line 2 and 2 more: the signal is constant");
    }
}
