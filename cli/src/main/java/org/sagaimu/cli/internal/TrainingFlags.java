package org.sagaimu.cli.internal;

import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import org.sagaimu.pipeline.internal.settings.Presets;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of every command that trains. {@link SettingFlags} turns them into settings. */
final class TrainingFlags {
    @Option(
            names = "--recipe",
            paramLabel = "NAME",
            order = 10,
            description = "default, spectral for the earlier default, or paper for the Saga paper's own.")
    @Nullable
    String recipe;

    @Option(
            names = "--method",
            paramLabel = "NAME",
            order = 11,
            completionCandidates = Methods.class,
            description = "${COMPLETION-CANDIDATES}; or a TOML file of settings.")
    @Nullable
    String method;

    @Option(
            names = "--audit",
            paramLabel = "FILE.csv",
            order = 12,
            description = "A table of labels for random moments, as suggest --random draws them.")
    @Nullable
    String audit;

    @Mixin
    LabelFlags labels;

    static final class Methods implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Presets.METHODS.iterator();
        }
    }
}
