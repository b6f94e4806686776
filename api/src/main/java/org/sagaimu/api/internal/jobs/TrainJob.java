package org.sagaimu.api.internal.jobs;

import java.util.List;
import org.sagaimu.nn.internal.train.CheckpointFile;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.Pipeline;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.Planner;
import org.sagaimu.pipeline.internal.Provenances;
import org.sagaimu.pipeline.internal.Setup;
import org.sagaimu.pipeline.internal.settings.Settings;

/** The main job: pretrain, fine-tune, score and report. */
public final class TrainJob {
    private TrainJob() {}

    /** Runs the pipeline into a folder. */
    public static RunSummary run(Input input, Settings settings, OutputFolder.Target target, Machine machine) {
        return run(input, settings, List.of(), target, machine);
    }

    /** The {@code remarks} about the data join the warnings in the report. */
    static RunSummary run(
            Input input, Settings chosen, List<String> remarks, OutputFolder.Target target, Machine machine) {
        Settings settings = target.resuming(OutputFolder.SETTINGS, chosen);
        Plan plan = Planner.prepare(input, input.read(settings, machine.progress()), settings)
                .requireRunnable();
        Setup setup = plan.setup();
        // An engine that cannot start is refused before anything is written.
        machine.engine(settings.engine());
        try (OutputFolder out = OutputFolder.claim(
                target.reading(setup.files()), Provenances.asRun(setup), plan.fingerprintOfInputs())) {
            Pipeline.Start start = SharedBackbones.start(setup, out.file(OutputFolder.BACKBONE), machine);
            Pipeline.Trained trained =
                    Pipeline.train(plan, start, CheckpointFile.beside(out.file(OutputFolder.MODEL)), machine);
            RunSummary summary = new RunResults(trained, remarks, 0).write(out, machine, page -> {}, page -> {});
            out.finish();
            return summary;
        }
    }
}
