package org.sagaimu.nn.internal.train;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.Seeds;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Network;

/** The stages of training. Each shows its progress and, where it has a checkpoint file, resumes after a kill. */
public enum Stage {
    PRETRAINING("Pretraining", 456921181),
    FINE_TUNING("Fine-tuning", -1292528120);

    private final String title;

    /** Selects the stage's random numbers. Stored runs repeat only while it stays the same. */
    private final int stream;

    Stage(String title, int stream) {
        this.title = title;
        this.stream = stream;
    }

    /** A trainer with this stage's random numbers. */
    public Trainer trainer(Engine engine, Schedule schedule, long seed) {
        return new Trainer(engine, schedule, Seeds.derive(seed, stream));
    }

    /** Trains from {@code start}, or from the checkpoint if that file exists, is of the same network and is not beyond the trainer's last epoch. */
    public Checkpoint run(
            Trainer trainer,
            Objective objective,
            Network start,
            @Nullable Path checkpoint,
            Progress progress,
            TrainingListener... watchers) {
        List<TrainingListener> listeners = new ArrayList<>(List.of(watchers));
        Checkpoint from = Checkpoint.start(start);
        if (checkpoint != null) {
            CheckpointFile file = new CheckpointFile(checkpoint);
            listeners.add(file);
            from = file.read()
                    .filter(stored -> stored.epochs() <= trainer.epochs()
                            && stored.network().values().length == start.values().length)
                    .orElse(from);
        }
        if (from.epochs() > 0) {
            progress.note(title + " resumes after epoch " + from.epochs() + ".");
        }
        try (Progress.Meter meter = progress.start(title)) {
            listeners.add(new TrainingListener() {
                @Override
                public void onStep(long done, long total, double loss) {
                    meter.update(done, total, "loss " + (float) (Math.round(loss * 1e4) / 1e4));
                }
            });
            return trainer.train(objective, from, listeners);
        }
    }
}
