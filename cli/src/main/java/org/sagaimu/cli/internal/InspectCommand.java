package org.sagaimu.cli.internal;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.Json;
import org.sagaimu.api.internal.report.DataPage;
import org.sagaimu.api.internal.report.SummaryText;
import org.sagaimu.api.internal.settings.Settings;
import org.sagaimu.data.internal.AtomicFiles;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Summary;
import org.sagaimu.data.internal.read.Datasets;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "inspect", description = "Say what was read: recordings, windows, channels and labels.")
final class InspectCommand implements Runnable {
    @CommandLine.Parameters(paramLabel = "DATA", description = "A file, a folder or a zip of recordings.")
    Path data;

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Option(names = "--plot", paramLabel = "FILE.html", description = "Also draw the start of the first recordings.")
    @Nullable
    Path plot;

    @Option(names = "--overwrite", description = "Replace that file.")
    boolean overwrite;

    @Mixin
    SettingFlags flags;

    @Override
    public void run() {
        Settings settings = flags.overrides().resolve();
        Dataset read =
                Datasets.load(data, settings.data().options(), settings.window().windowing());
        Summary summary = read.summary();
        if (plot != null) {
            AtomicFiles.requireFree(plot, overwrite);
            AtomicFiles.write(plot, DataPage.html(read));
        }
        System.out.print(json ? Json.pretty(summary) : SummaryText.of(summary));
    }
}
