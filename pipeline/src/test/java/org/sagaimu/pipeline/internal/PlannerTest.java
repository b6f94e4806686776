package org.sagaimu.pipeline.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.downstream.internal.TrainingSet;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.pipeline.internal.settings.Settings;

class PlannerTest {
    @TempDir
    Path home;

    /** Thirty windows each of walk, jog and a third label, which is left out. */
    private Plan plan(String third, String choices) throws IOException {
        StringBuilder table = new StringBuilder("time_s,acc_x (g),acc_y (g),acc_z (g),activity\n");
        for (int row = 0; row < 3600; row++) {
            String label = List.of("walk", "jog", third).get(row / 200 % 3);
            table.append(String.format(Locale.ROOT, "%.2f,%.3f,0.1,1,%s%n", row / 20.0, Math.sin(row), label));
        }
        Input input = Input.of(Files.writeString(home.resolve("data.csv"), table));
        Settings settings = Overrides.NONE
                .withText("task = 'activity'\nwindow.length = 40\nlabels.classes = ['walk', 'jog']\n" + choices, "test")
                .resolve();
        return Planner.prepare(input, input.read(settings, Progress.silent()), settings);
    }

    @ParameterizedTest
    @ValueSource(strings = {"labels.shots = 2\nsplit.by = 'time'", "labels.rate = 0.2\nsplit.by = 'none'"})
    void labelsThatWereNotSampledDoNotChooseThePool(String choices) throws IOException {
        TrainingSet labelled = plan("sit", choices).training();
        assertThat(labelled.pool())
                .isEqualTo(plan("", choices).training().pool())
                .isEqualTo(labelled.windows());
    }

    @Test
    void withAllLabelsThePoolHasNoWindowOfAClassThatIsLeftOut() throws IOException {
        TrainingSet set =
                plan("sit", "split.by = 'time'\ntimeline.decode = false").training();
        assertThat(set.pool()).isEqualTo(set.labelled().windows()).hasSizeLessThan(set.windows().length);
    }

    @Test
    void thePoolOfADecodedRunHasNoneEither() throws IOException {
        TrainingSet set = plan("sit", "split.by = 'time'").training();
        LabelTrack all = set.data().track("activity");
        assertThat(set.pool())
                .containsExactly(Arrays.stream(set.windows())
                        .filter(window -> !all.className(window).equals("sit"))
                        .toArray())
                .contains(set.labelled().windows())
                .hasSizeLessThan(set.windows().length);
    }

    @Test
    void heldOutClassesAreKeptFromPretrainingWhateverIsSampled() throws IOException {
        Setup setup = plan("sit", "labels.shots = 2\nlabels.held_out = true\nsplit.by = 'time'")
                .setup();
        LabelTrack all = setup.data().track("activity");
        assertThat(Arrays.stream(setup.unlabelled().windows())
                        .mapToObj(window -> all.classes().get(all.label(window))))
                .containsOnly("sit");
    }
}
