package org.sagaimu.api.internal.pipeline;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.progress.Progress;
import org.sagaimu.downstream.internal.model.CheckpointFile;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Seeds;
import org.sagaimu.nn.internal.train.Checkpoint;
import org.sagaimu.nn.internal.train.Objective;
import org.sagaimu.nn.internal.train.Schedule;
import org.sagaimu.nn.internal.train.Trainer;
import org.sagaimu.nn.internal.train.TrainingListener;

/** One stretch of training, with its progress shown and, where it has a checkpoint file, resumable. */
record Stage(
        String name, Schedule schedule, long seed, @Nullable Path checkpoint) {
    Checkpoint run(Objective objective, Network start, Engine engine, Progress progress) {
        List<TrainingListener> listeners = new ArrayList<>();
        Checkpoint from = Checkpoint.start(start);
        if (checkpoint != null) {
            CheckpointFile file = new CheckpointFile(checkpoint);
            listeners.add(file);
            from = file.read().orElse(from);
        }
        if (from.epochs() > 0) {
            progress.note(name + " resumes after epoch " + from.epochs() + ".");
        }
        try (Progress.Meter meter = progress.start(name)) {
            listeners.add(new TrainingListener() {
                @Override
                public void onStep(long done, long total, double loss) {
                    meter.update(done, total, "loss " + (float) (Math.round(loss * 1e4) / 1e4));
                }
            });
            Trainer trainer = new Trainer(engine, schedule, Seeds.derive(seed, name));
            return trainer.train(objective, from, listeners);
        }
    }
}
