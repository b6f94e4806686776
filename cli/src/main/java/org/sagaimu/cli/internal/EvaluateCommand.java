package org.sagaimu.cli.internal;

import java.nio.file.Path;
import org.sagaimu.api.internal.jobs.EvaluateJob;
import org.sagaimu.api.internal.report.Scorecard;
import org.sagaimu.downstream.internal.metrics.Metrics;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.text.Json;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "evaluate", description = "Score a model on all of a dataset.")
final class EvaluateCommand extends DataCommand {
    @CommandLine.Parameters(index = "0", paramLabel = "MODEL", description = "A model.safetensors.")
    Path model;

    @CommandLine.Parameters(index = "1", paramLabel = "DATA", description = DataCommand.RECORDINGS)
    Path data;

    @Option(
            names = "--task",
            required = true,
            paramLabel = "TRACK",
            order = 1,
            description = "The label track to compare with.")
    String task;

    @Option(names = "--json", order = 2, description = "Print JSON.")
    boolean json;

    @Mixin
    EngineFlag engine;

    @Mixin
    LabelTableFlag labels;

    @Mixin
    BitFlags bits;

    @Override
    public void run() {
        Metrics metrics = EvaluateJob.run(
                model, Input.of(data), settings.overrides().resolve(), bits.quantising(), machine.machine());
        Scorecard card = new Scorecard(metrics);
        System.out.print(
                json
                        ? Json.pretty(metrics)
                        : card.summary().text() + "\n" + card.byClass().text());
    }
}
