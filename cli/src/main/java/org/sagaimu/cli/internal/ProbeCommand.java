package org.sagaimu.cli.internal;

import java.util.Objects;
import org.sagaimu.api.internal.jobs.ProbeJob;
import org.sagaimu.api.internal.jobs.RunMetrics;
import org.sagaimu.api.internal.report.Scorecard;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.settings.Overrides;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "probe",
        description = "Freeze a model's encoder, and cross-validate a linear probe on another label track.")
final class ProbeCommand extends DataCommand {
    @Mixin
    EncoderAndData input;

    @Option(
            names = "--task",
            required = true,
            paramLabel = "TRACK",
            order = 1,
            description = "The label track to learn.")
    String task;

    @Mixin
    OutputFlags out;

    @Mixin
    LabelFlags labels;

    @Override
    public void run() {
        Overrides chosen = settings.overrides();
        RunMetrics metrics = ProbeJob.run(
                input.model, Input.of(input.data), chosen.resolve(), out.target(chosen), machine.machine());
        System.out.println(new Scorecard(metrics.scores().orElseThrow())
                .beside(Objects.requireNonNull(metrics.untrainedControl()))
                .text());
        System.out.println(Scorecard.levels(metrics.levels()).text());
        System.out.println(metrics.evaluation() + "\n");
        TrainCommand.printFiles(out.folder);
    }
}
