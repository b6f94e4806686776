package org.sagaimu.cli.internal;

import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.jobs.OutputFolder;
import org.sagaimu.api.internal.labelling.LabelSheet;
import org.sagaimu.api.internal.labelling.Labelling;
import org.sagaimu.api.internal.labelling.LabellingSession;
import org.sagaimu.api.internal.labelling.PageTraining;
import org.sagaimu.api.internal.labelling.RecordingViews;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.pipeline.internal.settings.Settings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "label", description = "Label recordings in a browser, and train a model on the answers.")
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

    @Option(
            names = "--audit",
            paramLabel = "FILE.csv",
            order = 6,
            description = "The table for the random moments; by default the label table's name with -audit.")
    @Nullable
    String audit;

    @Mixin
    LabellingFlags flags;

    @Override
    public void run() {
        Overrides chosen = settings.overrides();
        Settings resolved = chosen.resolve();
        Machine own = machine.machine();
        LabelSheet moments = new LabelSheet(
                Path.of(audit != null ? audit : table.replaceFirst("(\\.\\w+)?$", "-audit.csv")), resolved.task());
        PageTraining training = new PageTraining(
                new LabelSheet(Path.of(table), resolved.task()),
                moments,
                new OutputFolder.Target(
                        out != null ? out : OutputFlags.newFolder("labelled"), overwrite, chosen.files()),
                own.progress());
        try (LabelServer server = new LabelServer(port)) {
            Labelling labelling = Labelling.open(Input.of(flags.data), resolved, Path.of(table), own);
            LabellingSession session = new LabellingSession(labelling, moments, own.progress());
            RecordingViews views = new RecordingViews(labelling, session, moments.file());
            views.catalogue().warnings().forEach(own.progress()::warn);
            CompletableFuture<Void> failure = server.start(new LabelRoutes(
                    session,
                    views,
                    new BackgroundTraining(job -> training.run(labelling, job), training.folder(), own),
                    own));
            System.out.println("Open " + server.address());
            System.out.println(
                    "Each answer is saved to " + table + " at once. Ctrl-C stops, and the same command resumes.\n");
            failure.join();
        }
    }
}
