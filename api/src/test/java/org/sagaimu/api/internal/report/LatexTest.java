package org.sagaimu.api.internal.report;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LatexTest {
    /** Lists each glyph of the page in the log, after the name of its font. */
    private static final String DOCUMENT = """
            \\documentclass{article}
            \\usepackage{booktabs}
            \\showoutput
            \\begin{document}
            \\input{tables}
            \\end{document}
            """;

    @Test
    void anyPunctuationCompilesAndPrintsAsItself(@TempDir Path folder) throws Exception {
        assumeTrue(
                System.getenv("CI") != null
                        || Stream.of(System.getenv("PATH").split(File.pathSeparator))
                                .anyMatch(place -> Files.isExecutable(Path.of(place, "latex"))),
                "LaTeX is not installed");
        List<String> marks = IntStream.range(1, 128)
                .filter(character -> !Character.isLetterOrDigit(character))
                .mapToObj(Character::toString)
                .toList();
        TextTable table = new TextTable(
                List.of("--flag", "0.5 ± 0.1 é"),
                marks.stream().map(mark -> List.of(mark, "\\input{missing}")).toList());
        Files.writeString(folder.resolve("tables.tex"), table.latex(String.join("", marks)));
        Files.writeString(folder.resolve("paper.tex"), DOCUMENT);

        int status = new ProcessBuilder("latex", "-interaction=batchmode", "-halt-on-error", "paper.tex")
                .directory(folder.toFile())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start()
                .waitFor();

        String log = Files.readString(folder.resolve("paper.log"), ISO_8859_1);
        assertThat(status).as(log).isZero();
        // The text font has inverted marks, dashes and a closing quote in these places.
        assertThat(log.lines()).noneMatch(line -> line.matches("\\.+\\\\OT1/cmr/\\S+ [<>|{\"].*"));
        assertThat(log).contains("OML/cmm/m/it/10 <", "OML/cmm/m/it/10 >", "OMS/cmsy/m/n/10 j");
    }
}
