package org.sagaimu.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.sagaimu.api.internal.jobs.EmbedJob;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.readers.internal.table.Npy;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "embed", description = "Write each window's embedding to a NumPy file, in the order of predict's rows.")
final class EmbedCommand implements Runnable {
    @CommandLine.Parameters(
            index = "0",
            paramLabel = "MODEL",
            description = "A model.safetensors or a backbone.safetensors.")
    Path model;

    @CommandLine.Parameters(index = "1", paramLabel = "DATA", description = "A file, a folder or a zip of recordings.")
    Path data;

    @Option(
            names = "--out",
            paramLabel = "FILE.npy",
            order = 1,
            description = "The file to write; embeddings.npy by default.")
    Path out = Path.of("embeddings.npy");

    @Option(names = "--overwrite", order = 2, description = "Replace that file.")
    boolean overwrite;

    @Mixin
    MachineFlags machine;

    @Mixin
    SettingFlags settings;

    @Override
    public void run() {
        Overrides chosen = settings.overrides();
        AtomicFiles.requireNoInput(
                out,
                Stream.concat(Stream.of(model, data), chosen.files().stream()).toList());
        AtomicFiles.requireFree(out, overwrite);
        EmbedJob.Result result = EmbedJob.run(model, Input.of(data), chosen.resolve(), machine.machine());
        AtomicFiles.requireNoInput(out, result.data().files());
        float[][] rows = result.rows();
        AtomicFiles.write(out, Npy.encode(List.of(rows), rows.length, rows[0].length));
        System.out.println(rows.length + " embeddings of " + rows[0].length + " features: " + out);
    }
}
