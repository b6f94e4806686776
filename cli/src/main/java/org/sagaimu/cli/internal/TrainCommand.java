package org.sagaimu.cli.internal;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.jobs.OutputFolder;
import org.sagaimu.api.internal.jobs.RunMetrics;
import org.sagaimu.api.internal.jobs.RunSummary;
import org.sagaimu.api.internal.jobs.TrainJob;
import org.sagaimu.api.internal.pipeline.Input;
import org.sagaimu.api.internal.report.Scorecard;
import org.sagaimu.api.internal.settings.Overrides;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "train", description = "Pretrain, fine-tune, evaluate and report.")
final class TrainCommand implements Runnable {
    @CommandLine.Parameters(paramLabel = "DATA", description = "A file, a folder or a zip of recordings.")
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

    @Mixin
    OutputFlags out;

    @Mixin
    TrainingFlags training;

    @Mixin
    MachineFlags machine;

    @Mixin
    SettingFlags settings;

    @Override
    public void run() {
        Overrides chosen = settings.overrides();
        print(TrainJob.run(Input.of(data), chosen.resolve(), out.target(chosen), machine.machine()), out.folder);
    }

    static void print(RunSummary summary, Path folder) {
        RunMetrics metrics = summary.metrics();
        System.out.println("Trained on " + metrics.labelledWindows() + " labelled windows.\n");
        metrics.scores()
                .ifPresent(scores -> System.out.println(
                        new Scorecard(scores, metrics.intervals()).summary().text()));
        System.out.println(metrics.evaluation() + "\n");
        System.out.println(String.join("\n", summary.steps()) + "\n");
        if (!metrics.zeroShot().isEmpty()) {
            System.out.println(Scorecard.ranking(metrics.zeroShot()).text());
        }
        if (metrics.levels().size() > 1) {
            System.out.println(Scorecard.levels(metrics.levels()).text());
        }
        printFiles(folder);
    }

    static void printFiles(Path folder) {
        System.out.println("Model:  " + folder.resolve(OutputFolder.MODEL));
        System.out.println("Report: " + folder.resolve(OutputFolder.REPORT));
    }
}
