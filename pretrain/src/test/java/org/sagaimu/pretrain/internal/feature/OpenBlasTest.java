package org.sagaimu.pretrain.internal.feature;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.bytedeco.openblas.global.openblas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.data.BadInputException;
import smile.math.blas.UPLO;
import smile.math.matrix.Matrix;

class OpenBlasTest {
    /** What Smile calls for the products, Cholesky solves, eigenvectors and principal components that Saga asks for. */
    private static final List<String> ROUTINES = List.of(
            "cblas_dgemm",
            "cblas_dgemv",
            "cblas_dsymm",
            "LAPACKE_dpotrf",
            "LAPACKE_dpotrs",
            "LAPACKE_dsyevd",
            "LAPACKE_dgesdd");

    private static final String CLASS_PATH = System.getProperty("java.class.path");

    @ParameterizedTest
    @ValueSource(strings = {"linux-x86_64", "linux-arm64", "macosx-x86_64", "macosx-arm64", "windows-x86_64"})
    void everySystemHasTheRoutinesAndTheirBindings(String system) throws IOException {
        try (ZipFile jar = new ZipFile("target/natives/openblas-" + system + ".jar")) {
            String library = binary(jar, "libopenblas");
            String bindings = binary(jar, "(lib)?jniopenblas") + binary(jar, "(lib)?jniopenblas_nolapack");
            assertThat(ROUTINES)
                    .allMatch(routine -> library.contains(routine + "\0"), "is in the library")
                    .allMatch(routine -> bindings.contains(routine.replace("_", "_1") + "__"), "has a JNI binding");
            assertThat(library.contains("openblas_set_num_threads\0")).isTrue();
        }
    }

    /** The bytes of a shared library, as text in which to look for the names of symbols. */
    private static String binary(ZipFile jar, String name) throws IOException {
        ZipEntry entry = jar.stream()
                .filter(file -> file.getName().matches(".*/" + name + "(\\.0)?\\.(so|dylib|dll)(\\.0)?"))
                .findFirst()
                .orElseThrow();
        return new String(jar.getInputStream(entry).readAllBytes(), ISO_8859_1);
    }

    @Test
    void theBitsDoNotDependOnTheThreadsThatTheLibraryWouldUse(@TempDir Path cache) throws Exception {
        assertThat(decompose(CLASS_PATH, "4", cache)).matches("-?\\d+").isEqualTo(decompose(CLASS_PATH, "1", cache));
    }

    @Test
    void aMissingLibraryGivesOneLine(@TempDir Path cache) throws Exception {
        String withoutNatives = Stream.of(CLASS_PATH.split(File.pathSeparator))
                .filter(jar -> !jar.matches(".*openblas-.*-(linux|macosx|windows)-.*"))
                .collect(Collectors.joining(File.pathSeparator));
        assertThat(decompose(withoutNatives, "1", cache))
                .startsWith("OpenBLAS: its native library does not load on ")
                .hasLineCount(1);
    }

    private static String decompose(String classPath, String threads, Path cache) throws Exception {
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Dorg.bytedeco.javacpp.cachedir=" + cache,
                        "-cp",
                        classPath,
                        Decomposition.class.getName(),
                        threads)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String printed = new String(java.getInputStream().readAllBytes(), UTF_8).strip();
        assertThat(java.waitFor()).isZero();
        return printed;
    }

    /** Prints a hash of some eigenvalues, in a JVM whose OpenBLAS starts with the given number of threads. */
    static final class Decomposition {
        public static void main(String[] arguments) {
            int threads = Integer.parseInt(arguments[0]);
            if (threads > 1) {
                openblas.blas_set_num_threads(threads);
            }
            try {
                Matrix matrix = Matrices.zeros(300, 300);
                Random random = new Random(0);
                for (int i = 0; i < matrix.size(); i++) {
                    matrix.set(i / 300, i % 300, random.nextGaussian());
                }
                System.out.println(Arrays.hashCode(matrix.ata().uplo(UPLO.LOWER).eigen().wr));
            } catch (BadInputException refusal) {
                System.out.println(refusal.getMessage());
            }
        }
    }
}
