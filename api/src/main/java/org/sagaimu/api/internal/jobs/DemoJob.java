package org.sagaimu.api.internal.jobs;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.readers.internal.simulate.GaitSimulator;

/** Trains the default recipe on a few labelled intervals of simulated sessions, and scores it on unseen users. */
public final class DemoJob {
    public static final String SIMULATED = "These recordings are simulated, so the scores say nothing about real data.";

    private static final long SEED = 1;

    private DemoJob() {}

    public static RunSummary run(OutputFolder.Target target, Machine machine) {
        Settings settings = Overrides.NONE
                .with("task", "activity", "demo")
                .with("labels.shots", "10", "demo")
                .resolve();
        Path data = recordings(target.folder());
        Path truth = target.folder().resolve("simulated-truth.csv");
        boolean resumes = Files.exists(data) && OutputFolder.holdsUnfinishedRun(target.folder());
        if (!resumes) {
            OutputFolder.requireFree(target);
            AtomicFiles.requireFree(data, target.overwrite());
            AtomicFiles.requireFree(unlabelled(target.folder()), target.overwrite());
            AtomicFiles.requireFree(truth, target.overwrite());
        }
        machine.progress().note(SIMULATED);
        if (!resumes || target.overwrite()) {
            GaitSimulator.writeLabelledSessions(data, SEED);
            GaitSimulator.writeUnlabelledSessions(unlabelled(target.folder()), truth, SEED);
        }
        return TrainJob.run(Input.of(data), settings, List.of(SIMULATED), target, machine);
    }

    /** They stay beside the results, as an example of the layout for one's own data. */
    public static Path recordings(Path out) {
        return out.resolve("simulated-recordings");
    }

    /** Sessions without labels, on which to try labelling. */
    public static Path unlabelled(Path out) {
        return out.resolve("simulated-sessions");
    }
}
