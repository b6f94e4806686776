package org.sagaimu.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.sagaimu.api.internal.jobs.EmbedJob;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.readers.internal.table.Npy;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "embed", description = "Write each window's embedding to a NumPy file, in the order of predict's rows.")
final class EmbedCommand extends DataCommand {
    @Mixin
    EncoderAndData input;

    @Option(
            names = "--out",
            paramLabel = "FILE.npy",
            order = 1,
            description = "The file to write; embeddings.npy by default.")
    Path out = Path.of("embeddings.npy");

    @Option(names = "--overwrite", order = 2, description = "Replace that file.")
    boolean overwrite;

    @Override
    public void run() {
        Overrides chosen = settings.overrides();
        AtomicFiles.requireNoInput(
                out,
                Stream.concat(Stream.of(input.model, input.data), chosen.files().stream())
                        .toList());
        AtomicFiles.requireFree(out, overwrite);
        EmbedJob.Result result = EmbedJob.run(input.model, Input.of(input.data), chosen.resolve(), machine.machine());
        AtomicFiles.requireNoInput(out, result.data().files());
        float[][] rows = result.rows();
        AtomicFiles.write(out, Npy.encode(List.of(rows), rows.length, rows[0].length));
        System.out.println(rows.length + " embeddings of " + rows[0].length + " features: " + out);
    }
}
