package org.sagaimu.search.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StudyTest {
    private static final Space SPACE = new Space(
            List.of(
                    new Dimension.Real("rate", 1e-5, 1e-1, true),
                    new Dimension.Whole("depth", 1, 4),
                    new Dimension.Choice("head", List.of("gru", "pooled"))),
            settings -> true,
            Map.of());
    private static final Sampler SAMPLER = new Sampler(SPACE, 1, Sampler.Model.ISOTROPIC, SPACE.width() + 1, 0);

    @TempDir
    Path home;

    private final List<Integer> evaluated = Collections.synchronizedList(new ArrayList<>());

    /** Best at a rate of 0.001, a depth of 3 and the pooled head; high rates fail. */
    private Score score(int trial, Map<String, JsonNode> settings) {
        evaluated.add(trial);
        double decades = Math.log10(settings.get("rate").asDouble()) + 3;
        if (decades > 1.2) {
            throw new Study.TrialFailure(new IllegalStateException("diverged"));
        }
        return Score.of(-decades * decades
                - Math.abs(settings.get("depth").asInt() - 3)
                + (settings.get("head").asText().equals("pooled") ? 1 : 0));
    }

    private Study.Stop run(String name, int parallel, Study.Limits limits) throws IOException {
        return new Study(SAMPLER, parallel).run(journal(name), limits, this::score, trial -> {});
    }

    private List<String> run(String name, int parallel, int budget) throws IOException {
        assertThat(run(name, parallel, new Study.Limits(budget, Double.POSITIVE_INFINITY, 0)))
                .isEqualTo(Study.Stop.BUDGET);
        return journal(name).trials().stream()
                .map(trial -> trial.trial() + " " + trial.settings() + " " + trial.score())
                .toList();
    }

    private Journal journal(String name) throws IOException {
        return new Journal(home.resolve(name), SPACE, 0);
    }

    @Test
    void findsOrdinarySettingsAndGoesOnAfterFailures() throws IOException {
        run("journal", 1, 25);
        List<Trial> trials = journal("journal").trials();
        assertThat(trials).hasSize(25).anyMatch(trial -> "diverged".equals(trial.error()));
        Map<String, JsonNode> best = SAMPLER.ranked(trials).get(0).settings();
        assertThat(best.get("rate").asDouble()).isBetween(4e-4, 2.5e-3);
        assertThat(best.get("depth").asInt()).isEqualTo(3);
        assertThat(best.get("head").asText()).isEqualTo("pooled");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aJournalCutAnywhereResumesToTheSameTrials(int parallel) throws IOException {
        List<String> unbroken = run("whole", parallel, 10);
        byte[] whole = Files.readAllBytes(home.resolve("whole"));
        for (int length = 0; length < whole.length; length += whole.length / 17) {
            Files.write(home.resolve("cut"), Arrays.copyOf(whole, length));
            List<Integer> kept =
                    journal("cut").trials().stream().map(Trial::trial).toList();
            evaluated.clear();
            assertThat(run("cut", parallel, 10)).isEqualTo(unbroken);
            assertThat(evaluated).hasSize(10 - kept.size()).noneMatch(kept::contains);
        }
    }

    @Test
    void aLargerBudgetExtendsAStudyAndARoundIsVaried() throws IOException {
        run("grown", 3, 7);
        List<String> trials = run("grown", 3, 12);
        assertThat(trials).isEqualTo(run("whole", 3, 12));
        assertThat(journal("whole").trials().subList(9, 12))
                .extracting(Trial::position)
                .doesNotHaveDuplicates();
    }

    @Test
    void trialsOnAnotherBaseStayInTheFileAndAreNotRead() throws IOException {
        Path file = home.resolve("shared");
        for (int base : new int[] {4, 7}) {
            new Study(SAMPLER, 1)
                    .run(
                            new Journal(file, SPACE, base),
                            new Study.Limits(2, 1e9, 0),
                            (trial, settings) -> Score.of(base),
                            trial -> {});
        }
        assertThat(new Journal(file, SPACE, 4).trials())
                .extracting(Trial::score)
                .containsExactly(4.0, 4.0);
        assertThat(new Journal(file, SPACE, 7).trials())
                .extracting(Trial::score)
                .containsExactly(7.0, 7.0);
        assertThat(new Journal(file, SPACE, 0).trials()).isEmpty();
    }

    @Test
    void stopsOnConvergenceOrTime() throws IOException {
        assertThat(run("journal", 1, new Study.Limits(60, 1e9, 0.1))).isEqualTo(Study.Stop.CONVERGED);
        Path file = home.resolve("journal");
        Files.writeString(file, Files.readString(file).replaceAll("\"seconds\":[^,]*", "\"seconds\":100"));
        evaluated.clear();
        assertThat(run("journal", 1, new Study.Limits(60, 250, 0))).isEqualTo(Study.Stop.TIME);
        assertThat(evaluated).isEmpty();
    }

    @Test
    void damageInTheMiddleIsRefusedWithItsLine() throws IOException {
        run("journal", 1, 3);
        Path file = home.resolve("journal");
        Files.writeString(file, Files.readString(file).replace("{\"trial\":2", "{\"trial\":"));
        assertThatThrownBy(() -> journal("journal")).hasMessage("line 2 is not a trial");
    }
}
