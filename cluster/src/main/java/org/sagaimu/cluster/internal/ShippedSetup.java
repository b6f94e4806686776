package org.sagaimu.cluster.internal;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.spark.SparkFiles;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.Planner;
import org.sagaimu.pipeline.internal.Setup;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.pipeline.internal.settings.Settings;

/** A {@link Setup} on its way to an executor. */
record ShippedSetup(String data, String fingerprint, ShippedSettings settings) implements Serializable {
    /** An executor reads a dataset once. The key is its fingerprint, with the file and the windows that gave it. */
    private static final Map<String, Dataset> READ = new ConcurrentHashMap<>();

    static ShippedSetup of(Setup setup, Shipping shipping) {

        return new ShippedSetup(
                shipping.ship(setup.data().path().toString()),
                Objects.requireNonNullElse(setup.asRead(), setup.data()).fingerprint(),
                ShippedSettings.of(setup.settings(), shipping));
    }

    Plan plan() {
        Overrides overrides = settings.overrides();
        Settings resolved = overrides.resolve();
        return Planner.prepare(
                input(),
                READ.computeIfAbsent(fingerprint + data + resolved.window(), absent -> read(overrides)),
                resolved);
    }

    private Input input() {
        return Input.of(Path.of(SparkFiles.get(data)));
    }

    /** The settings name the sensors that were found. If they were left to the data, other windows may have been cut. */
    private Dataset read(Overrides overrides) {
        return Stream.of(overrides, overrides.with("window.sensors", "", "the driver"))
                .map(choice -> input().read(choice.resolve(), Progress.silent()))
                .filter(read -> read.fingerprint().equals(fingerprint))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "an executor",
                        "it read other windows than the driver",
                        "Leave the data unchanged during a campaign, and use one version of Java everywhere"));
    }
}
