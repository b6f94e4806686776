package org.sagaimu.cli.internal;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that chooses an engine. {@link SettingFlags} turns it into a setting. */
final class EngineFlag {
    @Option(names = "--engine", paramLabel = "NAME", order = 16, description = "cpu (the default) or nd4j.")
    @Nullable
    String name;
}
