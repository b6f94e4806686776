package org.sagaimu.cli.internal;

import java.nio.file.Path;
import java.util.List;
import org.sagaimu.api.internal.jobs.OutputFolder;
import org.sagaimu.api.internal.jobs.PretrainJob;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.settings.Overrides;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "pretrain", description = "Pretrain a backbone without labels, for train --backbone.")
final class PretrainCommand extends DataCommand {
    @CommandLine.Parameters(
            paramLabel = "DATA",
            arity = "1..*",
            description = "Files, folders or zips of recordings. Several are pretrained on together.")
    List<Path> data;

    @Mixin
    OutputFlags out;

    @Mixin
    TrainingFlags training;

    @Override
    public void run() {
        Overrides chosen = settings.overrides();
        Path backbone = PretrainJob.run(
                data.stream().map(Input::of).toList(), chosen.resolve(), out.target(chosen), machine.machine());
        System.out.println("Backbone: " + backbone);
        System.out.println("Report:   " + backbone.resolveSibling(OutputFolder.REPORT));
    }
}
