package org.sagaimu.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.sagaimu.pipeline.internal.settings.Plugins;
import picocli.CommandLine.Option;

/** The flag that adds components from other projects. */
final class PluginFlags {
    @Option(
            names = "--plugin",
            paramLabel = "FILE.jar",
            order = 42,
            description = "Add the masks, pretext tasks, backbones, heads and readers in this jar.")
    List<Path> jars = new ArrayList<>();

    Plugins plugins() {
        Plugins plugins = Plugins.onClassPath();
        for (Path jar : jars) {
            plugins = plugins.withJar(jar);
        }
        return plugins;
    }
}
