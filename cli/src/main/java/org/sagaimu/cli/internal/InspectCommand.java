package org.sagaimu.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.report.DataPage;
import org.sagaimu.api.internal.report.SummaryText;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Summary;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.text.Json;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "inspect", description = "Show what was read: recordings, windows, channels and labels.")
final class InspectCommand extends DataCommand {
    @CommandLine.Parameters(paramLabel = "DATA", description = DataCommand.RECORDINGS)
    Path data;

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Option(names = "--plot", paramLabel = "FILE.html", description = "Also draw the start of the first recordings.")
    @Nullable
    Path plot;

    @Option(names = "--overwrite", description = "Replace that file.")
    boolean overwrite;

    @Mixin
    LabelTableFlag labels;

    @Override
    public void run() {
        Overrides chosen = settings.overrides();
        Settings resolved = chosen.resolve();
        Progress progress = machine.machine().progress();
        Dataset read = Input.of(data).load(resolved, resolved.window().windowing());
        Summary summary = read.summary();
        if (plot != null) {
            AtomicFiles.requireNoInput(
                    plot,
                    Stream.of(
                                    read.files(),
                                    chosen.files(),
                                    List.of(Path.of(resolved.labels().file())))
                            .flatMap(List::stream)
                            .toList());
            AtomicFiles.requireFree(plot, overwrite);
            DataPage.of(read).write(plot, progress);
        }
        System.out.print(json ? Json.pretty(summary) : SummaryText.of(summary));
    }
}
