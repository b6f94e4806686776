package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sagaimu.downstream.internal.model.Model;

/** The labels of the test set change the scores, and nothing that the model learns. */
class HeldOutLabelsTest {
    private static final int USERS = 4;
    private static final int CLASSES = 3;
    private static final int BOUTS = 6;
    private static final int BOUT_S = 8;
    private static final int RATE_HZ = 20;

    @TempDir
    Path home;

    /** Each class is a wave of its own frequency. */
    private static float[][] waves(int firstBout, int bouts, Random noise) {
        float[][] samples = new float[bouts * BOUT_S * RATE_HZ][];
        for (int t = 0; t < samples.length; t++) {
            int kind = (firstBout + t / (BOUT_S * RATE_HZ)) % CLASSES;
            samples[t] = new float[] {(float) Math.sin(0.5 * (1 + kind) * t), 0.1f * (float) noise.nextGaussian(), 1};
        }
        return samples;
    }

    /** A user's bouts are one recording, or one each. Scrambled labels have random classes, and other boundaries. */
    private static Recordings recordings(boolean continuous, String scrambledUser) {
        Recordings data = new Recordings(RATE_HZ, "acc");
        Random noise = new Random(1);
        Random scrambler = new Random(2);
        for (int number = 0; number < USERS; number++) {
            String user = "u" + number;
            boolean scrambled = user.equals(scrambledUser);
            if (continuous) {
                data.add(user, waves(0, BOUTS, noise), Map.of("user", user));
                int lengthS = scrambled ? 1 : BOUT_S;
                for (int bout = 0; bout * lengthS < BOUTS * BOUT_S; bout++) {
                    int kind = scrambled ? scrambler.nextInt(CLASSES) : bout % CLASSES;
                    data.label(user, bout * lengthS, (bout + 1) * lengthS, "activity", "a" + kind);
                }
            } else {
                for (int bout = 0; bout < BOUTS; bout++) {
                    int kind = scrambled ? scrambler.nextInt(CLASSES) : bout % CLASSES;
                    data.add(user + "-" + bout, waves(bout, 1, noise), Map.of("user", user, "activity", "a" + kind));
                }
            }
        }
        return data;
    }

    private Model model(String run) {
        return Model.read(home.resolve(run).resolve("model.safetensors"));
    }

    @ParameterizedTest(name = "continuous: {0}, shots: {1}")
    @CsvSource({"false, 0", "false, 2", "true, 0", "true, 2"})
    void scramblingThemLeavesTheModelUnchanged(boolean continuous, int shots) {
        Saga saga = Saga.defaults()
                .quiet()
                .set("split.test_users", "u1")
                .set("labels.shots", shots)
                .set("window.length", continuous ? 0 : 40)
                .set("pretrain.epochs", 1)
                .set("pretrain.steps_per_epoch", 2);
        Scores honest = saga.train(recordings(continuous, ""), "activity", home.resolve("honest"));
        Scores scrambled = saga.train(recordings(continuous, "u1"), "activity", home.resolve("scrambled"));

        assertThat(honest.accuracy()).isGreaterThan(0.9);
        assertThat(scrambled.accuracy()).isLessThan(0.7);
        assertThat(model("honest").decoder() != null).isEqualTo(continuous);
        assertThat(model("scrambled").network("").values())
                .isEqualTo(model("honest").network("").values());
        // The provenance differs, because it has a fingerprint of the data and all its labels.
        Model other = model("scrambled");
        Model withHonestProvenance = new Model(
                other.windowing(),
                other.classes(),
                other.classifier(),
                other.range(),
                model("honest").provenance(),
                other.highLevel(),
                other.unknown(),
                other.decoder(),
                other.exemplars());
        assertThat(withHonestProvenance.encode()).isEqualTo(model("honest").encode());
    }
}
