package org.sagaimu.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import org.sagaimu.Saga;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.train.Objective;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.Setup;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.readers.internal.simulate.GaitSimulator;

/** The default recipe as users run it, on simulated recordings. Times do not depend on the samples or the weights. */
final class DefaultRecipe {
    private static final Path FOLDER = Path.of("target/benchmark");

    private static final Path RUN = FOLDER.resolve("run");
    static final Path MODEL = RUN.resolve("model.safetensors");

    private static final int USERS = 4;
    private static final int SECONDS = 60;

    private DefaultRecipe() {}

    /** Writes {@link #MODEL}, after one step of pretraining. */
    static void train() {
        Saga.defaults()
                .quiet()
                .overwrite()
                .set("pretrain.epochs", 1)
                .set("pretrain.steps_per_epoch", 1)
                .train(recordings(), "activity", RUN);
    }

    static Objective pretraining() {
        Settings settings =
                Overrides.NONE.with("split.by", "none", "the benchmark").resolve();
        Input input = Input.of(recordings());
        return Setup.of(input, input.read(settings, Progress.silent()), settings)
                .pretraining()
                .orElseThrow()
                .objective(Progress.silent());
    }

    private static Path recordings() {
        Path recordings = FOLDER.resolve("recordings");
        if (!Files.exists(recordings)) {
            GaitSimulator.write(recordings, 0, USERS, SECONDS);
        }
        return recordings;
    }

    /** The same examples in every step, augmented and masked anew each time as training does. */
    record Examples(Objective objective, int size) implements Batch {
        @Override
        public void fill(int index, Example example) {
            example.reseed(index);
            objective.fill(index / objective.views(), index % objective.views(), example);
        }
    }
}
