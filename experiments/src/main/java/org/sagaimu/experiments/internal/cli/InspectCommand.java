package org.sagaimu.experiments.internal.cli;

import java.nio.file.Path;
import org.sagaimu.data.internal.Summary;
import org.sagaimu.data.internal.read.Datasets;
import org.sagaimu.experiments.internal.Json;
import org.sagaimu.experiments.internal.report.SummaryText;
import org.sagaimu.experiments.internal.settings.Settings;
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

    @Mixin
    SettingFlags flags;

    @Override
    public void run() {
        Settings settings = flags.overrides().resolve();
        Summary summary = Datasets.load(
                        data, settings.data().options(), settings.window().windowing())
                .summary();
        System.out.print(json ? Json.pretty(summary) : SummaryText.of(summary));
    }
}
