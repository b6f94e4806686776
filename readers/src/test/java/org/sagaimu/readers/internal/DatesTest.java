package org.sagaimu.readers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.sagaimu.readers.internal.Tables.labels;
import static org.sagaimu.readers.internal.Tables.load;
import static org.sagaimu.readers.internal.Tables.table;
import static org.sagaimu.readers.internal.Tables.warnings;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.data.internal.Dataset;

/** Dates that are split, stated above the table, or ambiguous. */
class DatesTest {
    private static final double MARCH_7_0930 = 1_709_803_800;
    private static final double JULY_3_0930 = 1_719_999_000;

    @TempDir
    Path folder;

    /** Three seconds at 20 Hz. In a row, SS is the second, and MS the milliseconds of that second. */
    private Path write(String header, String row) {
        return Tables.write(
                folder.resolve("rec.csv"),
                table(
                        header.replace('~', '\n') + "ax,ay,az",
                        60,
                        i -> row.replace("SS", "0" + i / 20).replace("MS", "%03d".formatted(i % 20 * 50)) + "0,0,1"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Date,Time,                                         | 2024-03-07,09:30:SS.MS,
            Time,Datum,                                        | 09:30:SS.MS,7 Mar 2024,
            dd/mm/yyyy,hh:mm:ss.ms,T[degC],                    | 07/03/2024,09:30:SS.MS,21.MS,
            secs,nsecs,                                        | 17098038SS,MS000000,
            nsecs,secs,                                        | MS000000,17098038SS,
            Date,Time,                                         | 45358,09:30:SS.MS,
            header.stamp.sec,header.stamp.nanosec,             | 17098038SS,MS000000,
            time,ms,                                           | 2024-03-07 09:30:SS,MS,
            date format dd/MM/yyyy~Timestamp,                  | 07/03/2024 09:30:SS.MS,
            M/d/yyyy at 20 Hz~Start Time 09:30:00~Start Date 3/7/2024~ | ''
            Sample rate: 20~Start time: 2024-03-07 09:30:00~   | ''
            """)
    void theRecordingStartsWhenItsFileSays(String header, String row) {
        Dataset data = load(write(header, row));
        assertThat(List.of(data.startS(0), data.startS(2))).containsExactly(MARCH_7_0930, MARCH_7_0930 + 2);
        assertThat(data.trackNames()).isEmpty();
        assertThat(warnings(data)).doesNotContain("month first", "evenly");
    }

    @Test
    void twoClocksSideBySideAreNotAdded() {
        Path file = Tables.write(
                folder.resolve("a.csv"), table("time_s,time_ms,ax,ay,az", 60, i -> i / 20 + "," + 50 * i + ",0,0,1"));
        assertThat(load(file).summary().durationS()).isCloseTo(3, within(1e-9));
    }

    @Test
    void anAmbiguousOrderIsReportedAndCanBeStated() {
        Path file = write("time,", "07/03/2024 09:30:SS.MS,");
        assertThat(load(file).startS(0)).isEqualTo(JULY_3_0930);
        assertThat(warnings(load(file))).contains("--date-order");
        assertThat(load(file, "date_order", "dmy").startS(0)).isEqualTo(MARCH_7_0930);
        Tables.write(folder.resolve("manifest.csv"), "file,date_order\nrec.csv,dmy\n");
        assertThat(load(folder).startS(0)).isEqualTo(MARCH_7_0930);
        assertThatThrownBy(() -> load(write("time,", "13/03/2024 09:30:SS.MS,"), "date_order", "mdy"))
                .hasMessageContaining("not in the stated order");
    }

    @ParameterizedTest
    @CsvSource({"07/03/2024, 08/03/2024", "03/07/2024, 03/08/2024"})
    void midnightShowsTheOrder(String before, String after) {
        Dataset data = load(Tables.write(
                folder.resolve("a.csv"),
                table(
                        "time,ax,ay,az",
                        40,
                        i -> (i < 20 ? before + " 23:59:59" : after + " 00:00:00")
                                + ".%03d,0,0,1".formatted(i % 20 * 50))));
        assertThat(List.of(data.startS(0), data.startS(1))).containsExactly(1_709_855_999.0, 1_709_856_000.0);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "start,end,activity\n07/03/2024 09:30:01,07/03/2024 09:30:02,walk",
                "start,end,activity\n03/07/2024 09:30:01,03/07/2024 09:30:02,walk",
                "date,start,end,activity\n2024-03-07,09:30:01,09:30:02,walk\n2024-03-08,09:30:00,09:30:03,sit",
                "start,end,activity\n1,2,walk",
                "start_s,end_s,activity\n1,2,walk"
            })
    void aDiaryLabelsRowsThatAreCountedFromAStatedStart(String diary) {
        write("Sample rate: 20~Start time: 2024-03-07 09:30:00~", "");
        Tables.write(folder.resolve("diary.csv"), diary);
        Tables.write(folder.resolve("manifest.csv"), "file,intervals\nrec.csv,diary.csv\n");
        assertThat(labels(load(folder), "activity")).containsExactly("none", "walk", "none");
    }

    @Test
    void aWorkbookMayShowItsTimesAsMinutesAndSeconds() throws IOException {
        assertThat(load(Files.write(folder.resolve("a.xlsx"), Tables.resource("format-47.xlsx")))
                        .startS(1))
                .isEqualTo(MARCH_7_0930 + 1);
    }
}
