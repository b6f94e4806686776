package org.sagaimu.pipeline.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.data.BadInputException;
import org.sagaimu.masking.internal.MaskSettings;
import org.sagaimu.nn.internal.train.LearningRateSchedule;
import org.sagaimu.nn.internal.train.Schedule;
import org.sagaimu.pipeline.internal.text.Toml;
import org.sagaimu.pretrain.internal.PretrainOptions;
import org.sagaimu.pretrain.internal.task.MaskSampling;

class OverridesTest {
    private static final MaskSettings PAPER = new MaskSettings(0, 0.15, 0.2);

    @TempDir
    Path home;

    private Overrides file(String text) throws IOException {
        return Overrides.NONE.withFile(Files.writeString(home.resolve("my.toml"), text));
    }

    @Test
    void usersAndPlacementsAreLearnedWithoutMirrorImagesOrNeighbours() {
        for (String task : List.of("activity", "user", "Placement")) {
            Overrides chosen = Overrides.NONE.with("task", task, "test");
            PretrainOptions options = chosen.resolve().pretrain();
            assertThat(options.neighbours() > 0).isEqualTo(task.equals("activity"));
            assertThat(options.views().mirror() > 0).isEqualTo(task.equals("activity"));
            assertThat(chosen.with("pretrain.neighbours", "0.1", "test")
                            .resolve()
                            .pretrain()
                            .neighbours())
                    .isEqualTo(0.1);
        }
    }

    @Test
    void thePaperRecipeIsThePapers() {
        Settings paper = Overrides.NONE.with("recipe", "paper", "test").resolve();
        assertThat(paper.pretrain().schedule())
                .isEqualTo(new Schedule(50, 0, 32, 1e-3, LearningRateSchedule.NONE))
                .isEqualTo(paper.finetune().schedule());
        assertThat(paper.pretrain().levels()).isEqualTo(MaskSampling.ALL);
        assertThat(paper.pretrain().masks()).isEqualTo(PAPER);
        assertThat(paper.finetune().head()).isEqualTo("gru");
    }

    @Test
    void everyPresetSurvivesItsOwnFile() throws IOException {
        for (String recipe : Presets.RECIPES) {
            for (String method : Presets.METHODS) {
                Settings settings = Overrides.NONE
                        .with("recipe", recipe, "test")
                        .with("method", method, "test")
                        .with("task", "it's \"größe\"\\\n!", "test")
                        .resolve();
                assertThat(file(settings.toml()).resolve()).isEqualTo(settings);
                assertThat(settings.values().keySet())
                        .filteredOn(key -> !key.contains("_wearer")
                                && !key.matches("ridge.(epochs|learning_rate)|conv_attention.gravity_radius_s"))
                        .containsExactlyInAnyOrderElementsOf(Presets.BASE.keySet());
            }
        }
    }

    @Test
    void aLaterChoiceWins() throws IOException {
        Settings settings = file("seed = 3\n[split]\nratios = [8, 1, 1]\nby = 'time'")
                .with("split.ratios", "7:0:3", "test")
                .resolve();
        assertThat(settings.seed()).isEqualTo(3);
        assertThat(settings.split()).isEqualTo(new SplitOptions("time", List.of(7.0, 0.0, 3.0), 0, 0, List.of()));
    }

    @Test
    void aFaultNamesItsLine() {
        assertThatThrownBy(() -> file("seed = 1\n[pretrain]\nepoch = 3"))
                .hasMessageContainingAll("my.toml, line 3", "The nearest is pretrain.epochs");
        assertThatThrownBy(() -> file("\nseed = 'many'").resolve())
                .hasMessageContainingAll("my.toml, line 2", "a whole number");
        assertThatThrownBy(() -> file("seed = 1\ntask = walk"))
                .hasMessageContainingAll("my.toml, line 2", "not valid TOML");
        assertThatThrownBy(() -> file("format = 3\nnovelty = 1")).hasMessageContaining("Upgrade");
    }

    @Test
    void aRunsFileOfFormat1TakesNoPresetButAPartialOneDoes() throws IOException {
        Settings run = Overrides.NONE
                .withFile(Path.of("../cli/src/test/resources/format-1/unfinished-run/run.toml"))
                .resolve();
        assertThat(run.pretrain().neighbours()).isZero();
        assertThat(run.pretrain().weights().of("within_wearer")).isZero();
        assertThat(run.toml()).startsWith("format = 2");
        assertThat(file("format = 1\nseed = 0").resolve()).isEqualTo(Overrides.NONE.resolve());
    }

    @Test
    void aRunsFileCannotBeGivenAnotherMethod() throws IOException {
        Overrides whole = file(Overrides.NONE.resolve().toml());
        assertThatThrownBy(() -> whole.with("method", "scratch", "--method"))
                .hasMessageContaining("would change nothing");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void filesAreReadAsEditorsSaveThem(String charset) throws IOException {
        Path file = Files.write(home.resolve("saved.toml"), "\uFEFFtask = 'größe'\r\nseed = 4\r\n".getBytes(charset));
        assertThat(Overrides.NONE.withFile(file).resolve().task()).isEqualTo("größe");
    }

    @Property(seed = "1", tries = 600)
    void anyValueIsTakenOrRefused(@ForAll @IntRange(max = 999) int key, @ForAll @IntRange(max = 11) int value) {
        List<String> keys = List.copyOf(Presets.BASE.keySet());
        String text = List.of(
                        "''",
                        "-1",
                        "0",
                        "1e400",
                        "nan",
                        "'x'",
                        "true",
                        "[]",
                        "['a', 1]",
                        "[[1]]",
                        "99999999999999999999",
                        "2020-01-01")
                .get(value);
        try {
            JsonNode table = Toml.parse("test", keys.get(key % keys.size()) + " = " + text);
            assertThat(Overrides.NONE
                            .withTable(table, Path.of("test"), "")
                            .resolve()
                            .toml())
                    .contains("seed");
        } catch (BadInputException refusal) {
            assertThat(refusal.getMessage()).hasLineCount(1).doesNotContain("jackson", "java.");
        }
    }
}
