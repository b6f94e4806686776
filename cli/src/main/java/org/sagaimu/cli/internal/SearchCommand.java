package org.sagaimu.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.jobs.SearchJob;
import org.sagaimu.api.internal.report.SearchReport;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.pipeline.internal.tuning.SearchPlan;
import org.sagaimu.search.internal.Study;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "search",
        description =
                "Search the pretext losses' weights, the augmentations and the head, or a hierarchical model's settings, on validation labels, then train the best model.")
final class SearchCommand extends DataCommand {
    @CommandLine.Parameters(paramLabel = "DATA", description = DataCommand.RECORDINGS)
    Path data;

    @Option(names = "--task", paramLabel = "TRACK", order = 1, description = "The label track to learn.")
    @Nullable
    String task;

    @Option(
            names = "--budget",
            required = true,
            paramLabel = "N",
            order = 4,
            description = "The number of trials, besides the head's. A larger budget extends a finished search.")
    int budget;

    @Option(
            names = "--minutes",
            paramLabel = "M",
            order = 5,
            description = "Start no new trial after this many minutes.")
    double minutes = Double.POSITIVE_INFINITY;

    @Option(
            names = "--tolerance",
            paramLabel = "F1",
            order = 6,
            description = "Stop when the expected improvement is below this for three trials in a row.")
    double tolerance;

    @Option(
            names = "--parallel",
            paramLabel = "N",
            order = 7,
            description = "Trials to propose and run at once; 1 by default.")
    int parallel = 1;

    @Option(
            names = "--vary",
            paramLabel = "KEY=VALUES",
            order = 8,
            description = "Also search a setting, over LOW..HIGH, log:LOW..HIGH or a,b,c.")
    List<String> vary = new ArrayList<>();

    @Option(
            names = "--cache",
            paramLabel = "DIR",
            order = 9,
            description = "A folder of backbones to share with other searches and experiments.")
    @Nullable
    Path cache;

    @Mixin
    OutputFlags out;

    @Mixin
    TrainingFlags training;

    @CommandLine.ParentCommand
    SagaCommand saga;

    @Override
    public void run() {
        SearchPlan plan =
                new SearchPlan(new Study.Limits(budget, 60 * minutes, tolerance), parallel, vary, /* random= */ false);
        Overrides chosen = settings.overrides();
        SearchJob.Result result = SearchJob.run(
                Input.of(data), chosen.resolve(), plan, out.target(chosen), cache, saga.workers, machine.machine());
        SearchReport.of(result.search()).forEach(stage -> System.out.println(stage.text()));
        TrainCommand.print(result.winner(), out.folder);
    }
}
