package org.sagaimu.cluster.internal;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.SparkFiles;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.pipeline.internal.settings.Plugins;
import org.sagaimu.pipeline.internal.settings.Settings;

/**
 * {@link Settings} on their way to an executor.
 *
 * @param files the shipped names of the files that the settings name, in the order of {@link Settings#FILE_KEYS}
 * @param plugins the shipped names of the plug-ins' jars
 */
record ShippedSettings(String settings, List<String> files, List<String> plugins) implements Serializable {
    /** An executor loads each list of jars once. */
    private static final Map<List<String>, Plugins> LOADED = new ConcurrentHashMap<>();

    static ShippedSettings of(Settings settings, Shipping shipping) {
        return new ShippedSettings(
                settings.toml(),
                Settings.FILE_KEYS.stream()
                        .map(key -> shipping.ship(settings.text(key)))
                        .toList(),
                settings.registry().plugins().jars().stream()
                        .map(jar -> shipping.ship(jar.toString()))
                        .toList());
    }

    private static Plugins load(List<String> jars) {
        Plugins plugins = Plugins.onClassPath();
        for (String jar : jars) {
            plugins = plugins.withJar(Path.of(SparkFiles.get(jar)));
        }
        return plugins;
    }

    Overrides overrides() {
        Overrides overrides = Overrides.of(LOADED.computeIfAbsent(plugins, ShippedSettings::load))
                .withText(settings, "the driver");
        for (int i = 0; i < files.size(); i++) {
            overrides = overrides.with(
                    Settings.FILE_KEYS.get(i),
                    files.get(i).isEmpty() ? "" : SparkFiles.get(files.get(i)),
                    "the driver");
        }
        return overrides;
    }
}
