package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sagaimu.api.internal.report.TimelinePage;
import org.sagaimu.downstream.internal.prediction.Bouts;
import org.sagaimu.downstream.internal.prediction.ModelRunner;
import org.sagaimu.pipeline.internal.cohort.Timeline;

class BoutsTest {
    private static final Path DATA = Path.of("src/test/resources/format-1/simulated.csv");
    private static final Path MODEL = DATA.resolveSibling("forest.safetensors");

    private static ModelRunner.Entry window(String recording, double startS, float first) {
        return new ModelRunner.Entry(recording, startS, startS + 4, new float[] {first, 1 - first}, null);
    }

    @Test
    void aBoutEndsAtAnotherClassAGapOrAnotherRecording() {
        List<ModelRunner.Entry> bouts = Bouts.of(List.of(
                window("a", 0, 1), window("a", 2, 0.75f), window("a", 4, 0), window("a", 20, 0), window("b", 22, 0)));
        assertThat(bouts)
                .map(bout -> bout.recording() + " " + bout.startS() + " " + bout.endS() + " " + bout.probabilities()[0])
                .containsExactly("a 0.0 4.0 0.875", "a 4.0 8.0 0.0", "a 20.0 24.0 0.0", "b 22.0 26.0 0.0");
    }

    @Test
    void theCommandAndJavaGiveTheSameBouts() {
        List<Prediction> bouts = Saga.defaults().quiet().load(MODEL).bouts().predict(DATA);
        assertThat(bouts.stream().mapToDouble(bout -> bout.end() - bout.start()).sum())
                .isCloseTo(60, within(1e-6));
        assertThat(Cli.succeed("predict", MODEL, DATA, "--bouts")
                        .out()
                        .lines()
                        .skip(1)
                        .map(row -> row.split(",")[2]))
                .hasSize(15)
                .containsExactlyElementsOf(bouts.stream().map(Prediction::label).toList());
    }

    @Test
    void aBoutOverMidnightCountsForBothDaysAndNamesStayText() {
        double midnight = LocalDate.of(2024, 3, 2).toEpochDay() * 86_400.0;
        List<String> classes = List.of("<b>sleep</b>", "walk");
        String html = TimelinePage.of(
                        "<i>model",
                        classes,
                        List.of(Timeline.ofLive(
                                classes, Bouts.of(List.of(window("", midnight - 1, 1), window("", midnight + 3, 1))))),
                        List.of())
                .html();
        assertThat(html)
                .contains("<td>2024-03-01</td><td>1 s</td>", "<td>2024-03-02</td><td>7 s</td>", "&lt;b&gt;sleep")
                .doesNotContain("<b>", "<i>");
    }

    @Test
    void theReportIsNotReplacedUnasked(@TempDir Path home) {
        Path page = home.resolve("timeline.html");
        assertThat(Cli.succeed("predict", MODEL, DATA, "--report", page).out())
                .isEqualTo(Cli.succeed("predict", MODEL, DATA).out());
        assertThat(page).content().contains("Totals", "<rect").doesNotContain("By day");
        assertThat(Cli.refusal("predict", MODEL, DATA, "--report", page)).contains("--overwrite");
    }
}
