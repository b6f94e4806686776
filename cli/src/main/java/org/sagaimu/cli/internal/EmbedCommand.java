package org.sagaimu.cli.internal;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.api.internal.jobs.EmbedJob;
import org.sagaimu.api.internal.report.TextTable;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.WholeFiles;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.readers.internal.table.Npy;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "embed",
        description =
                "Write each window's embedding to a NumPy file, in the order of predict's rows, and an index beside it.")
final class EmbedCommand extends DataCommand {
    private static final List<String> INDEX_COLUMNS = List.of("row", "recording", "start", "end");

    @Mixin
    EncoderAndData input;

    @Option(
            names = "--out",
            paramLabel = "FILE.npy",
            order = 1,
            description = "The file to write; embeddings.npy by default.")
    Path out = Path.of("embeddings.npy");

    @Option(names = "--overwrite", order = 2, description = "Replace that file and its index.")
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
        writeIndex(result.data());
        AtomicFiles.write(out, Npy.encode(List.of(rows), rows.length, rows[0].length));
        System.out.println(rows.length + " embeddings of " + rows[0].length + " features: " + out);
    }

    /** A file that is in the index's way costs the caller no array. */
    private void writeIndex(Dataset data) {
        Path file = out.resolveSibling(String.valueOf(out.getFileName()).replaceFirst("\\.npy$", "") + ".index.csv");
        byte[] index = index(data).csv().getBytes(StandardCharsets.UTF_8);
        AtomicFiles.requireNoInput(file, data.files());
        if (overwrite || !Files.exists(file)) {
            AtomicFiles.write(file, index);
        } else if (!Arrays.equals(index, WholeFiles.bytes(file))) {
            machine.machine()
                    .progress()
                    .warn(file + " is not the index of this array, and stays as it is. Add --overwrite to replace it.");
        }
    }

    /** Each window's place and labels. */
    private static TextTable index(Dataset data) {
        List<String> tracks = data.trackNames().stream()
                .filter(name -> !INDEX_COLUMNS.contains(name))
                .toList();
        List<List<String>> rows = IntStream.range(0, data.size())
                .mapToObj(window -> Stream.concat(
                                Stream.of(
                                        Integer.toString(window),
                                        data.shortName(data.recordingName(window)),
                                        TextTable.format("%.3f", data.startS(window)),
                                        TextTable.format("%.3f", data.startS(window) + data.durationS(window))),
                                tracks.stream().map(track -> data.track(track).className(window)))
                        .toList())
                .toList();
        return new TextTable(
                Stream.concat(INDEX_COLUMNS.stream(), tracks.stream()).toList(), rows);
    }
}
