package org.sagaimu.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sagaimu.data.BadInputException;

class AtomicFilesTest {
    @Test
    void replacesTheFileAndLeavesNothingElse(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("new/file.txt");
        AtomicFiles.write(file, "old and longer");
        AtomicFiles.write(file, "new");
        assertThat(file).hasContent("new");
        assertThat(folder.resolve("new").toFile().list()).containsExactly("file.txt");
        assertThat(Files.getPosixFilePermissions(file))
                .isEqualTo(Files.getPosixFilePermissions(Files.createFile(folder.resolve("plain"))));
    }

    @Test
    void failureNamesThePath(@TempDir Path folder) throws IOException {
        Path file = Files.createFile(folder.resolve("plain")).resolve("below.txt");
        assertThatThrownBy(() -> AtomicFiles.write(file, "x"))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith(file.toString());
    }
}
