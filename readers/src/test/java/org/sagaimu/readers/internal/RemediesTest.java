package org.sagaimu.readers.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.sagaimu.readers.internal.Tables.assertMeans;
import static org.sagaimu.readers.internal.Tables.load;
import static org.sagaimu.readers.internal.Tables.table;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.ReadOptions;

/** Follows what each refusal suggests, until the file is read, and checks what is then read. */
class RemediesTest {
    @TempDir
    Path folder;

    /** As a user who knows that the rate is 50 Hz and that the units are m/s2 and rad/s. */
    private static Dataset follow(Path data) {
        ReadOptions flags = ReadOptions.NONE;
        for (int attempt = 0; attempt < 5; attempt++) {
            try {
                return Datasets.load(data, flags, Tables.WINDOWS);
            } catch (BadInputException refusal) {
                String message = refusal.getMessage();
                Matcher columns = Pattern.compile("--columns, such as (\\S+)").matcher(message);
                flags = new ReadOptions(
                        message.contains("--rate-hz") ? Double.valueOf(50) : flags.rateHz(),
                        message.contains("--acc-unit") ? "m/s2" : flags.accUnit(),
                        message.contains("--gyro-unit") ? "rad/s" : flags.gyroUnit(),
                        columns.find() ? List.of(columns.group(1).split(",")) : flags.columns(),
                        0.5);
            }
        }
        return Datasets.load(data, flags, Tables.WINDOWS);
    }

    private static void assertRead(Dataset data, double... means) {
        assertMeans(data, means);
        assertThat(data.summary().sourceRateHz()).isCloseTo(50, within(1e-3));
        assertThat(data.size()).isEqualTo(4);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        '' | 0.0 0.0 9.80665 | 0 0 1
        '' | TICKS,0.0,0.0,9.80665 | 0 0 1
        '' | walk,TICKS,0.0,0.0,9.80665,2.0,0.0,0.0 | 0 0 1 2 0 0
        ''   | TICKS,3,0.0,0.0,9.80665 | 0 0 1
        ''   | TICKS,2.0,0.0,0.0,0.0,0.0,9.80665 | 0 0 1 2 0 0
        t,a,b,c | TICKS,0.0,0.0,9.80665 | 0 0 1
        time,user_acc_x,user_acc_y,user_acc_z | TICKS,0,0,0.7845320 | 0 0 0.08
        time,ax,ay,az | never,0,0,9.80665 | 0 0 1
        """)
    void theSuggestedFlagsLeadToTheRightReading(String header, String row, String means) {
        Path file = Tables.write(
                folder.resolve("a.txt"),
                table(header, 200, i -> row.replace("TICKS", String.valueOf(100_000 + 640 * i))));
        assertRead(
                follow(file),
                Arrays.stream(means.split(" ")).mapToDouble(Double::parseDouble).toArray());
    }

    @Test
    void columnsStatedForOneSensorDoNotHideAnother() {
        Tables.write(folder.resolve("acc_1.txt"), table("", 200, i -> "0 0 9.80665"));
        Tables.write(folder.resolve("gyro_1.txt"), table("", 200, i -> "2 0 0"));
        assertRead(follow(folder), 0, 0, 1, 2, 0, 0);
        assertRead(
                Datasets.load(
                        folder,
                        new ReadOptions(50.0, null, "rad/s", List.of("acc_x", "acc_y", "acc_z"), 0.5),
                        Tables.WINDOWS),
                0,
                0,
                1,
                2,
                0,
                0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        a.mat   | MATLAB 5.0 MAT-file~~~~ | MATLAB file of version 5
            a.ods   | PK\3\4~~ | Save it as .xlsx
            a.7z    | ~~~~~~ | Unpack it
            a.csv   | id,time,raw/1,2024-03-07 09:30:00,"1 2 3 4 5 6 7 8 9 10 11 12 13 14 15" | burst
        a.ts    | @problemName A/@timeStamps true/@data/(0,0.1):1 | sktime
        log.txt | Ua~~~~~~~~~~~~~~~~~~Ua~~ | WitMotion
        a.json | {"samples":[1,2,3]} | neither Edge Impulse nor Movesense
        a.bin | ~~~~~~ | a device's binary file
        a.csv | Epoch Period (hh:mm:ss) 00:00:15/381,311,196,0 | counts by epoch
        a.csv | Date,Time,Axis1,Axis2,Axis3,Steps/x,y,381,311,196,0 | counts by epoch
        """)
    void anUnreadFormatIsNamedAloneAndInAFolder(String name, String content, String expected) {
        Path file =
                Tables.write(folder.resolve(name), content.replace('/', '\n').replace('~', '\0'));
        assertThatThrownBy(() -> follow(file)).hasMessageContaining(expected);
        assertThatThrownBy(() -> follow(folder)).hasMessageContaining(expected);
    }

    @Test
    void deflate64IsNamed() throws IOException {
        byte[] zip = Tables.zip(Map.of("a.csv", new byte[10]));
        zip[new String(zip, ISO_8859_1).indexOf("PK\1\2") + 10] = 9;
        assertThatThrownBy(() -> load(Files.write(folder.resolve("a.zip"), zip)))
                .hasMessageContaining("Deflate64");
    }
}
