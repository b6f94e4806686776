package org.sagaimu.api.internal.jobs;

import java.nio.file.Path;
import java.util.List;
import org.sagaimu.api.internal.pipeline.Learner;
import org.sagaimu.api.internal.pipeline.Machine;
import org.sagaimu.api.internal.pipeline.Pretrainer;
import org.sagaimu.api.internal.pipeline.Setup;
import org.sagaimu.api.internal.pipeline.Teacher;
import org.sagaimu.api.internal.settings.Settings;
import org.sagaimu.downstream.internal.model.Backbone;
import org.sagaimu.nn.internal.engine.Engine;

/** The main job: pretrain, fine-tune, score and report. */
public final class TrainJob {
    private TrainJob() {}

    public static RunMetrics run(Path data, Settings settings, OutputFolder.Target target, Machine machine) {
        return run(Setup.of(Setup.read(data, settings, machine.progress()), settings), List.of(), target, machine);
    }

    /** The {@code remarks} about the data join the warnings in the report. */
    static RunMetrics run(Setup setup, List<String> remarks, OutputFolder.Target target, Machine machine) {

        setup.requireLabels();
        Pretrainer.requireBuildable(setup);
        Teacher teacher = Teacher.of(setup);
        Engine engine = machine.engine(setup.settings().engine());
        try (OutputFolder out = OutputFolder.claim(target, setup)) {
            Backbone backbone = Pretrainer.backbone(setup, machine, out.file(OutputFolder.BACKBONE));
            Learner.Learned learned = Learner.learn(
                    setup, backbone, teacher, machine, Pretrainer.checkpointOf(out.file(OutputFolder.MODEL)));
            RunMetrics metrics = new RunResults(
                            setup, backbone, learned, teacher == null ? List.of() : teacher.caveats(setup), remarks, 0)
                    .write(out, engine, machine.progress(), page -> {});
            out.finish();
            return metrics;
        }
    }
}
