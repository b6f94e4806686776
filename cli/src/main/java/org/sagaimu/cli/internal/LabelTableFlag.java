package org.sagaimu.cli.internal;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag of every command that reads labels. {@link SettingFlags} turns it into a setting. */
final class LabelTableFlag {
    @Option(
            names = "--labels",
            paramLabel = "FILE.csv",
            order = 11,
            description = "A table of labels, with the columns recording,start,end,TRACK...")
    @Nullable
    String file;
}
