package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManualTest {
    private static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(Path.of("../docs"))) {
            return Stream.concat(docs, Stream.of(Path.of("../README.md"), Path.of("../results/README.md")))
                    .filter(file -> file.toString().endsWith(".md"))
                    .toList();
        }
    }

    private static List<String> all(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(found -> found.group(1))
                .toList();
    }

    @Test
    void theJavaExamplesCompile(@TempDir Path folder) throws IOException {
        List<String> sources = new ArrayList<>();
        for (Path page : pages()) {
            for (String code : all("(?s)```java(.*?)```", Files.readString(page))) {
                Path source = folder.resolve(
                        all("(?m)^(?:public )?(?:class|record) (\\w+)", code).get(0) + ".java");
                sources.add(Files.writeString(source, code).toString());
            }
        }
        assertThat(sources).isNotEmpty();
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        String[] arguments = Stream.concat(
                        Stream.of("-proc:none", "-cp", System.getProperty("java.class.path")), sources.stream())
                .toArray(String[]::new);
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, errors, arguments))
                .as(errors::toString)
                .isZero();
    }

    @Test
    void theTableOfModulesHasTheDependenciesOfThePoms() throws IOException {
        List<String> rows =
                all("(?m)^\\| (`[a-z4/]+` \\|.*\\|.*)\\|$", Files.readString(Path.of("../docs/architecture.md")));
        assertThat(rows).isNotEmpty();
        for (String row : rows) {
            String[] cells = row.split("\\|");
            String pom = Files.readString(Path.of("..", all("`(.+)`", cells[0]).get(0), "pom.xml"));
            assertThat(all("`(.+?)`", cells[2]))
                    .as(cells[0])
                    .map(module -> module.equals("cli") ? "saga" : "saga-" + module.replace("engines/", "engine-"))
                    .hasSameElementsAs(all("(?s)<dependency>(.*?)</dependency>", pom).stream()
                            .filter(dependency -> !dependency.contains("<scope>test"))
                            .flatMap(dependency -> all("<artifactId>(saga.*)<", dependency).stream())
                            .toList());
        }
    }

    @Test
    void everyLinkLeadsToAFileAndItsHeading() throws IOException {
        for (Path page : pages()) {
            for (String link : all("]\\(([^):]+)\\)", Files.readString(page))) {
                String[] parts = link.split("#");
                Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
                assertThat(target).as("a link in %s", page).exists();
                if (parts.length > 1) {
                    assertThat(all("(?m)^#+ (.+)$", Files.readString(target)))
                            .as("%s in %s", link, page)
                            .map(heading -> heading.toLowerCase(Locale.ROOT)
                                    .replaceAll("[^\\w -]", "")
                                    .replace(' ', '-'))
                            .contains(parts[1]);
                }
            }
        }
    }
}
