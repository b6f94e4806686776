package org.sagaimu.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.jobs.AdaptJob;
import org.sagaimu.api.internal.jobs.OutputFolder;
import org.sagaimu.api.internal.jobs.RunMetrics;
import org.sagaimu.api.internal.jobs.RunSummary;
import org.sagaimu.api.internal.jobs.TrainJob;
import org.sagaimu.api.internal.report.Scorecard;
import org.sagaimu.data.BadInputException;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.pipeline.internal.text.Json;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "train", description = "Pretrain, fit a classifier, score it and write a report.")
final class TrainCommand extends DataCommand {
    @CommandLine.Parameters(paramLabel = "DATA", description = DataCommand.RECORDINGS)
    Path data;

    @Option(
            names = "--task",
            paramLabel = "TRACK",
            order = 1,
            description = "The label track to learn, such as activity, user or placement.")
    @Nullable
    String task;

    @Option(
            names = "--backbone",
            paramLabel = "FILE",
            order = 17,
            description = "Start from this backbone and skip pretraining.")
    @Nullable
    String backbone;

    @Option(
            names = "--teacher",
            paramLabel = "MODEL",
            order = 18,
            description = "Also learn this model's predictions on the unlabelled windows.")
    @Nullable
    String teacher;

    @Option(
            names = "--from",
            paramLabel = "MODEL",
            order = 19,
            description =
                    "Adapt this model to the labels, which may name new classes. It needs none of its old recordings.")
    @Nullable
    Path from;

    @Option(names = "--json", order = 20, description = "Print the content of metrics.json.")
    boolean json;

    @CommandLine.Spec
    CommandLine.Model.CommandSpec command;

    @Mixin
    OutputFlags out;

    @Mixin
    TrainingFlags training;

    @Override
    public void run() {
        Overrides chosen = settings.overrides();
        RunSummary summary;
        if (from == null) {
            summary = TrainJob.run(Input.of(data), chosen.resolve(), out.target(chosen), machine.machine());
        } else {
            requireNoTrainingFlag();
            summary = AdaptJob.run(from, Input.of(data), chosen.resolve(), out.target(chosen), machine.machine());
        }
        if (json) {
            System.out.print(Json.pretty(summary.metrics()));
        } else {
            print(summary, out.folder);
        }
    }

    private void requireNoTrainingFlag() {
        for (String flag : List.of(
                "--recipe", "--method", "--backbone", "--teacher", "--audit", "--label-rate", "--shots", "--split")) {
            if (command.commandLine().getParseResult().hasMatchedOption(flag)) {
                throw new BadInputException(
                        flag,
                        "--from keeps the model's method, and learns from every label",
                        "Leave out one of the two");
            }
        }
    }

    static void print(RunSummary summary, Path folder) {
        System.out.println(describe(summary));
        printFiles(folder);
    }

    /** The scores, what they mean and the steps that ran. */
    static String describe(RunSummary summary) {
        RunMetrics metrics = summary.metrics();
        List<String> parts =
                new ArrayList<>(List.of("Trained on " + metrics.labelledWindows() + " labelled windows.\n"));
        metrics.scores()
                .ifPresent(scores -> parts.add(
                        new Scorecard(scores, metrics.intervals()).summary().text()));
        if (!metrics.zeroShot().isEmpty()) {
            parts.add(Scorecard.ranking(metrics.zeroShot()).text());
        }
        if (metrics.levels().size() > 1) {
            parts.add(Scorecard.levels(metrics.levels()).text());
        }
        parts.add(metrics.evaluation() + "\n");
        parts.add(String.join("\n", summary.steps()) + "\n");
        return String.join("\n", parts);
    }

    static void printFiles(Path folder) {
        System.out.println("Model:  " + folder.resolve(OutputFolder.MODEL));
        System.out.println("Report: " + folder.resolve(OutputFolder.REPORT));
    }
}
