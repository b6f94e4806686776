package org.sagaimu.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.jobs.ImportJob;
import org.sagaimu.pipeline.internal.settings.Spelling;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "import", description = "Turn published weights into a backbone or, with their head, a model.")
final class ImportCommand implements Runnable {
    @CommandLine.Parameters(index = "0", paramLabel = "FAMILY", description = "limu-bert.")
    String family;

    @CommandLine.Parameters(
            index = "1",
            paramLabel = "FILE",
            description = "The backbone's weights as safetensors, under their PyTorch names.")
    Path file;

    @Option(names = "--head", paramLabel = "FILE", description = "The GRU head's weights.")
    @Nullable
    Path head;

    @Option(names = "--classes", split = ",", paramLabel = "NAME", description = "The head's classes, in its order.")
    List<String> classes = new ArrayList<>();

    @Option(names = "--out", required = true, paramLabel = "FILE", description = "The file to write.")
    Path out;

    @Option(names = "--overwrite", description = "Replace that file.")
    boolean overwrite;

    @Override
    public void run() {
        Spelling.requireKnown("import", "family of weights", family, List.of("limu-bert"));
        ImportJob.run(file, head, classes.stream().map(String::strip).toList(), out, overwrite);
        System.out.println((head == null ? "Backbone: " : "Model: ") + out);
        System.err.println(
                "Warning: Published weights do not record their axes, so give them recordings with the signs"
                        + " that they were trained on. MotionSense came from an iPhone; --axes acc:-x,-y,-z turns Android's signs into its.");
    }
}
