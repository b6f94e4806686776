package org.sagaimu.cli.internal;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The flags that suggest and label share. {@link SettingFlags} turns them into settings. */
final class LabellingFlags {
    @CommandLine.Parameters(paramLabel = "DATA", description = DataCommand.RECORDINGS)
    Path data;

    @Option(
            names = "--task",
            required = true,
            paramLabel = "TRACK",
            order = 1,
            description = "What to label, such as activity.")
    String task;

    @Option(
            names = "--seed",
            paramLabel = "N",
            order = 15,
            description = "The seed of every random choice; 0 by default.")
    @Nullable
    String seed;

    @Option(
            names = "--backbone",
            paramLabel = "FILE",
            order = 17,
            description = "Use this backbone and skip pretraining.")
    @Nullable
    String backbone;
}
