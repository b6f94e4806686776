package org.sagaimu.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.jobs.EvaluateJob;
import org.sagaimu.api.internal.report.Scorecard;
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

    @Option(
            names = "--audit",
            paramLabel = "FILE.csv",
            order = 12,
            description = "Estimate the accuracy and the classes' shares of all the time from these random moments.")
    @Nullable
    String audit;

    @Mixin
    EngineFlag engine;

    @Mixin
    LabelTableFlag labels;

    @Mixin
    BitFlags bits;

    @Override
    public void run() {
        EvaluateJob.Result result = EvaluateJob.run(
                model, Input.of(data), settings.overrides().resolve(), bits.quantising(), machine.machine());
        System.out.print(json ? Json.pretty(result) : describe(result));
    }

    /** The tables, and what they can show. */
    static String describe(EvaluateJob.Result result) {
        List<String> parts = new ArrayList<>();
        if (result.metrics() != null) {
            Scorecard card = new Scorecard(result.metrics());
            parts.addAll(List.of(card.summary().text(), card.byClass().text()));
        }
        if (result.audit() != null) {
            parts.add(Scorecard.audit(result.audit()).text());
        }
        if (!result.evaluation().isEmpty()) {
            parts.add(result.evaluation() + "\n");
        }
        return String.join("\n", parts);
    }
}
