package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PretrainingTest {
    /** A class is a cadence. The direction and the strength of the motion change every second, and so hide it. */
    private static Recordings walkers() {
        Recordings data = new Recordings(20, "acc");
        Random random = new Random(1);
        for (int recording = 0; recording < 20; recording++) {
            double step = 0.5 + 0.6 * (recording % 4);
            double[] axes = new double[3];
            float[][] samples = new float[1200][3];
            for (int t = 0; t < samples.length; t++) {
                if (t % 40 == 0) {
                    Arrays.setAll(axes, axis -> random.nextGaussian());
                }
                for (int axis = 0; axis < 3; axis++) {
                    samples[t][axis] =
                            (float) (axes[axis] * Math.sin(step * t) + 0.1 * random.nextGaussian() + axis / 2);
                }
            }
            data.add("r" + recording, samples, Map.of("user", "u" + recording / 4, "activity", "a" + recording % 4));
        }
        return data;
    }

    /** The head sees only the embedding, because the hand-made features would show it the cadence. */
    @Test
    void theDefaultPretrainingBeatsNone(@TempDir Path out) {
        Saga saga = Saga.defaults()
                .quiet()
                .set("window.length", 40)
                .set("labels.shots", 1)
                .set("pretrain.epochs", 1)
                .set("pretrain.steps_per_epoch", 100)
                .set("ridge.embedding_share", 1)
                .set("finetune.self_training", false);
        double pretrained =
                saga.train(walkers(), "activity", out.resolve("pretrained")).macroF1();
        double untrained = saga.set("pretrain.objective", "none")
                .train(walkers(), "activity", out.resolve("untrained"))
                .macroF1();
        assertThat(pretrained).isGreaterThan(0.85).isGreaterThan(untrained + 0.25);
    }

    @Test
    void itBeatsNoneWhereOneLabelCannotShowWhatMatters(@TempDir Path out) throws IOException {
        Saga saga = Saga.defaults().quiet().config(Files.writeString(out.resolve("settings.toml"), """
                recipe = "paper"
                window.length = 40
                labels.shots = 1
                pretrain = { backbone = "compact", levels = "drawn", epochs = 1, steps_per_epoch = 250, learning_rate = 0.003, weights.contrast = 1.0 }
                finetune = { head = "pooled", epochs = 1, steps_per_epoch = 50 }
                """));
        double pretrained =
                saga.train(walkers(), "activity", out.resolve("pretrained")).accuracy();
        double scratch = saga.set("pretrain.objective", "none")
                .train(walkers(), "activity", out.resolve("scratch"))
                .accuracy();
        assertThat(pretrained).isGreaterThan(0.85).isGreaterThan(scratch + 0.25);
    }
}
