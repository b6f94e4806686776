package org.sagaimu.readers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.sagaimu.readers.internal.Tables.assertMeans;
import static org.sagaimu.readers.internal.Tables.labels;
import static org.sagaimu.readers.internal.Tables.load;
import static org.sagaimu.readers.internal.Tables.table;
import static org.sagaimu.readers.internal.Tables.warnings;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.readers.internal.table.Npy;

/**
 * Files that NumPy, SciPy, h5py and pandas wrote. Each holds two seconds at 50 Hz, of walking and then of sitting, with a mean
 * acceleration of (0.5, -0.25, 0.8) g and a rotation of 180 deg/s about x.
 */
class ArrayFilesTest {
    static final List<String> FILES = List.of(
            "named.npz",
            "matrix.npz",
            "windows.npz",
            "windows.mat",
            "struct.mat",
            "v73.mat",
            "groups.h5",
            "compound.h5",
            "pandas.h5");

    static final String SERIES = "# Two series\n@problemName A\n@classLabel true a b\n@data\n"
            + ("0,".repeat(19) + "0:").repeat(2) + "1,".repeat(19) + "1:a\n"
            + "1,".repeat(39) + "?:" + ("0,".repeat(39) + "0:").repeat(2) + "b\n";

    @TempDir
    Path folder;

    private Path copy(String name) throws IOException {
        return Files.write(folder.resolve(name), Tables.resource("arrays/" + name));
    }

    @ParameterizedTest
    @FieldSource("FILES")
    void eachGivesItsSamplesAndLabels(String name) throws IOException {
        Dataset data = load(copy(name));
        assertMeans(data, 0.5, -0.25, 0.8, Math.PI, 0, 0);
        assertThat(data.summary().durationS()).isCloseTo(2, within(1e-3));
        assertThat(data.summary().std().get("acc_x")).isCloseTo(Math.sqrt(0.5) / 4, within(2e-3));
        if (!name.matches("v73.mat|pandas.h5")) {
            assertThat(labels(data, "activity")).containsExactly("walk", "sit");
        }
    }

    @Test
    void besideTablesTheyAreReadOnlyIfAManifestListsThem() throws IOException {
        copy("groups.h5");
        Tables.write(folder.resolve("a.csv"), table("time_s,ax,ay,az", 40, i -> i / 20.0 + ",0,0,1"));
        assertMeans(load(folder), 0, 0, 1);
        assertThat(warnings(load(folder))).contains("groups.h5: not read");
        copy("windows.npz");
        Tables.write(folder.resolve("manifest.csv"), "file,user\ngroups.h5,u1\nwindows.npz,u2\n");
        assertThat(labels(load(folder), "user")).containsExactly("u1", "u1", "u2", "u2");
    }

    @Test
    void aPlainMatrixIsATableWithoutNames() throws IOException {
        List<float[]> rows = IntStream.range(0, 40)
                .mapToObj(i -> new float[] {i / 20f, 0.6f, 0, 0.8f})
                .toList();
        Path file = Files.write(folder.resolve("walk.npy"), Npy.encode(rows, 40, 4));
        assertThatThrownBy(() -> load(file)).hasMessageContaining("such as time,x,y,z");
        assertMeans(load(file, "columns", "time,x,y,z"), 0.6, 0, 0.8);
    }

    @Test
    void seriesMayDifferInLength() {
        Dataset data = load(Tables.write(folder.resolve("a.ts"), SERIES), "rate_hz", "20");
        assertThat(labels(data, "class")).containsExactly("a", "b");
        assertMeans(data, 39.0 / 59, 0, 20.0 / 59);
    }

    @Test
    void theUnitOfOwnLimuArraysIsObeyed() throws IOException {
        Files.write(
                folder.resolve("data_20_20.npy"), Npy.encode(Collections.nCopies(20, new float[] {0, 0, 1}), 1, 20, 3));
        assertMeans(load(folder), 0, 0, 1);
        assertMeans(load(folder, "acc_unit", "2/g"), 0, 0, 0.5);
    }
}
