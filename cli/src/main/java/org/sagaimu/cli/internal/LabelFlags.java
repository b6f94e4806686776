package org.sagaimu.cli.internal;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of every command that learns from labels. {@link SettingFlags} turns them into settings. */
final class LabelFlags {
    @Mixin
    LabelTableFlag table;

    @Option(
            names = "--label-rate",
            paramLabel = "R",
            order = 12,
            description = "The share of training windows whose labels are used; all by default.")
    @Nullable
    String labelRate;

    @Option(names = "--shots", paramLabel = "K", order = 13, description = "Use only K labels for each class.")
    @Nullable
    String shots;

    @Option(
            names = "--split",
            paramLabel = "BY",
            order = 14,
            description = "Split by user, recording, time or window; or none, to train on every label.")
    @Nullable
    String split;

    @Option(
            names = "--seed",
            paramLabel = "N",
            order = 15,
            description = "The seed of the split, the sampled labels and training; 0 by default.")
    @Nullable
    String seed;

    @Mixin
    EngineFlag engine;
}
