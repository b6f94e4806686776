package org.sagaimu.cli.internal;

import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.jobs.OutputFolder;
import org.sagaimu.api.internal.jobs.RunSummary;
import org.sagaimu.api.internal.jobs.TrainJob;
import org.sagaimu.api.internal.labelling.Labelling;
import org.sagaimu.api.internal.labelling.LabellingSession;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.settings.Overrides;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "label", description = "Label suggested windows in a browser, and train a model on them.")
final class LabelCommand extends DataCommand {
    @Option(
            names = "--labels",
            paramLabel = "FILE.csv",
            order = 2,
            description = "The table that the answers are added to; labels.csv by default.")
    String table = "labels.csv";

    @Option(
            names = "--out",
            paramLabel = "DIR",
            order = 3,
            description = "The trained run's folder; a new one under runs by default.")
    @Nullable
    Path out;

    @Option(names = "--overwrite", order = 4, description = "Replace another run in that folder.")
    boolean overwrite;

    @Option(
            names = "--port",
            paramLabel = "N",
            order = 5,
            description = "The page's port on 127.0.0.1; any free one by default.")
    int port;

    @Mixin
    LabellingFlags flags;

    @Override
    public void run() {
        Overrides chosen = settings.overrides();
        OutputFolder.Target target = new OutputFolder.Target(
                out != null ? out : OutputFlags.newFolder("labelled"), overwrite, chosen.files());
        OutputFolder.requireFree(target);
        Machine own = machine.machine();
        try (LabelServer server = new LabelServer(port)) {
            Labelling labelling = Labelling.open(Input.of(flags.data), chosen.resolve(), Path.of(table), own);
            LabellingSession session = new LabellingSession(labelling);
            CompletableFuture<RunSummary> trained = server.start(
                    session, own, () -> TrainJob.run(labelling.input(), labelling.settings(), target, own));
            System.out.println("Open " + server.address());
            System.out.println(
                    "Each answer is saved to " + table + " at once. Ctrl-C stops, and the same command resumes.\n");
            TrainCommand.print(trained.join(), target.folder());
        }
    }
}
