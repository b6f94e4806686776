package org.sagaimu.cluster.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.spark.SparkFiles;
import org.sagaimu.api.internal.pipeline.Setup;
import org.sagaimu.api.internal.progress.Progress;
import org.sagaimu.api.internal.settings.Overrides;
import org.sagaimu.api.internal.settings.Settings;
import org.sagaimu.api.internal.settings.Toml;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;

/**
 * A {@link Setup} on its way to an executor.
 *
 * @param files the shipped names of the files that the settings name, in the order of {@link #FILE_KEYS}
 */
record ShippedSetup(String data, String fingerprint, String settings, List<String> files) implements Serializable {
    private static final List<String> FILE_KEYS = List.of("pretrain.file", "finetune.teacher", "video.model");
    /** An executor reads a dataset once. The key is its fingerprint, with the file and the windows that gave it. */
    private static final Map<String, Dataset> READ = new ConcurrentHashMap<>();

    static ShippedSetup of(Setup setup, Shipping shipping) {
        Map<String, JsonNode> values = Toml.flatten(setup.settings());
        return new ShippedSetup(
                shipping.ship(setup.data().path().toString()),
                setup.data().fingerprint(),
                setup.settings().toml(),
                FILE_KEYS.stream()
                        .map(key -> shipping.ship(
                                Objects.requireNonNull(values.get(key)).asText()))
                        .toList());
    }

    Setup unpack() {
        Overrides overrides = Overrides.NONE.withText(settings, "the driver");
        for (int i = 0; i < files.size(); i++) {
            overrides = overrides.with(
                    FILE_KEYS.get(i), files.get(i).isEmpty() ? "" : SparkFiles.get(files.get(i)), "the driver");
        }
        Overrides own = overrides;
        Settings resolved = own.resolve();
        return Setup.of(READ.computeIfAbsent(fingerprint + data + resolved.window(), absent -> read(own)), resolved);
    }

    /** The settings name the sensors that were found. If they were left to the data, other windows may have been cut. */
    private Dataset read(Overrides overrides) {
        return Stream.of(overrides, overrides.with("window.sensors", "", "the driver"))
                .map(choice -> Setup.read(Path.of(SparkFiles.get(data)), choice.resolve(), Progress.SILENT))
                .filter(read -> read.fingerprint().equals(fingerprint))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "an executor",
                        "it read other windows than the driver",
                        "Leave the data unchanged during a campaign, and use one version of Java everywhere"));
    }
}
