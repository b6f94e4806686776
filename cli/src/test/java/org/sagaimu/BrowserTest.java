package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sagaimu.readers.internal.simulate.GaitSimulator;

/** Loads a real report in Chromium. */
class BrowserTest {
    private static final String MARKUP = "<img src=x onerror=document.title=1><b>walk</b>";

    /** Appended to the page, to write down what the browser made of it. */
    private static final String PROBE = """
            <script>
            addEventListener('load', () => document.body.dataset.seen = [
              'drawn=' + [...document.images].filter(image => image.naturalWidth > 100).length,
              'images=' + document.images.length,
              'fetched=' + performance.getEntriesByType('resource').length,
              'bold=' + document.querySelectorAll('b').length,
              'text=' + document.body.innerText.includes('<b>walk</b>'),
              'overflow=' + (document.documentElement.scrollWidth > innerWidth)].join(' '));
            </script>
            """;

    @Test
    void theReportDrawsItsFiguresAndKeepsLabelsAsText(@TempDir Path home) throws Exception {
        Optional<Path> chromium = Chromium.find("chromium");
        assumeTrue(chromium.isPresent(), "needs chromium on the PATH");
        Path data = home.resolve("data");
        GaitSimulator.write(data, 1, 3, 6.5);
        Path manifest = data.resolve("manifest.csv");
        Files.writeString(manifest, Files.readString(manifest).replace(",walking,", "," + MARKUP + ","));
        Cli.succeed(
                "train",
                data,
                "--task activity --recipe paper --set pretrain.epochs=2 --set finetune.epochs=2 --out",
                home.resolve("run"));

        Path page = Files.writeString(
                home.resolve("probed.html"), Files.readString(home.resolve("run/report.html")) + PROBE);
        assertThat(load(chromium.get(), page, home))
                .contains(
                        "drawn=9 images=9 fetched=0 bold=0 text=true overflow=false",
                        "<title>Saga: activity</title>",
                        "Confusion matrix",
                        "pretrain.epochs = 2");
    }

    private static String load(Path chromium, Path page, Path home) throws Exception {
        List<String> command = new ArrayList<>(List.of(chromium.toString(), "--dump-dom"));
        command.addAll(Chromium.flags(home));
        command.add(page.toUri().toString());
        Path dom = home.resolve("dom.html");
        Process browser = new ProcessBuilder(command)
                .redirectOutput(dom.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            assertThat(browser.waitFor(2, TimeUnit.MINUTES))
                    .as("the browser ended")
                    .isTrue();
        } finally {
            browser.destroyForcibly();
        }
        return Files.readString(dom).replaceAll("base64,[^\"]*", "");
    }
}
