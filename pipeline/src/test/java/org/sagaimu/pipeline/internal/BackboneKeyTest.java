package org.sagaimu.pipeline.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.pipeline.internal.settings.Plugins;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.spi.Mask;
import org.sagaimu.spi.Window;

class BackboneKeyTest {
    private static final Input INPUT = Input.of(Path.of("../cli/src/test/resources/format-1/simulated.csv"));

    public record Noise(double share, boolean fixed) implements Mask {
        @Override
        public String name() {
            return "noise";
        }

        @Override
        public void hide(Window window, double coverage, Random random, boolean[] hidden) {
            hidden[0] = true;
        }
    }

    private static final Settings SETTINGS = Overrides.of(Plugins.NONE.with(new Noise(0.5, false)))
            .withText("""
                    recipe = "paper"
                    window.length = 40
                    pretrain = { backbone = "resnet", levels = "drawn", weights.noise = 1.0 }
                    """, "test")
            .resolve();

    private static String key(Settings settings) {
        return BackboneKey.of(Setup.of(INPUT, INPUT.read(settings, Progress.silent()), settings));
    }

    /** Every key that the settings have for pretraining, so that a new option is tested without being listed. */
    static Stream<String> options() {
        // A file replaces pretraining, and this dataset has no clips to align with.
        return SETTINGS.values().keySet().stream()
                .filter(key -> key.matches("seed|engine|(pretrain|resnet|noise)\\.(?!file|weights.alignment).*"));
    }

    @ParameterizedTest
    @MethodSource("options")
    void everyOptionChangesIt(String option) {
        JsonNode value = SETTINGS.values().get(option);
        String other = value.isBoolean()
                ? String.valueOf(!value.asBoolean())
                : value.isIntegralNumber()
                        ? String.valueOf(value.asLong() + 2)
                        : value.isNumber()
                                ? String.valueOf(value.asDouble() + 0.01)
                                : Map.of(
                                                "cpu",
                                                "nd4j",
                                                "resnet",
                                                "tpn",
                                                "masks",
                                                "contrast",
                                                "drawn",
                                                "all",
                                                "none",
                                                "cosine",
                                                "adam",
                                                "sgd")
                                        .get(value.asText());
        assertThat(key(SETTINGS.with(option, other))).isNotEqualTo(key(SETTINGS));
    }

    @Test
    void theTaskAndTheLabelsDoNot() {
        assertThat(key(SETTINGS.with("task", "activity")
                        .with("labels.shots", "2")
                        .with("finetune.epochs", "7")))
                .isEqualTo(key(SETTINGS));
    }
}
