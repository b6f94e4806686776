package org.sagaimu.cli.internal;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sagaimu.pipeline.internal.settings.Overrides;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags of every command that reads recordings. Named flags are short for {@code --set}. */
final class SettingFlags {
    private static final Map<String, String> KEYS = Map.ofEntries(
            Map.entry("--rate-hz", "data.rate_hz"),
            Map.entry("--acc-unit", "data.acc_unit"),
            Map.entry("--gyro-unit", "data.gyro_unit"),
            Map.entry("--axes", "data.axes"),
            Map.entry("--columns", "data.columns"),
            Map.entry("--date-order", "data.date_order"),
            Map.entry("--task", "task"),
            Map.entry("--recipe", "recipe"),
            Map.entry("--method", "method"),
            Map.entry("--label-rate", "labels.rate"),
            Map.entry("--labels", "labels.file"),
            Map.entry("--audit", "labels.audit"),
            Map.entry("--shots", "labels.shots"),
            Map.entry("--split", "split.by"),
            Map.entry("--seed", "seed"),
            Map.entry("--engine", "engine"),
            Map.entry("--backbone", "pretrain.file"),
            Map.entry("--teacher", "finetune.teacher"));

    @Spec(Spec.Target.MIXEE)
    CommandSpec command;

    @Option(
            names = "--rate-hz",
            paramLabel = "HZ",
            order = 30,
            description = "The sampling rate of files without times.")
    @Nullable
    String rateHz;

    @Option(
            names = "--acc-unit",
            paramLabel = "UNIT",
            order = 31,
            description = "The unit of acceleration: g, mg, m/s2, or counts as in 8192/g.")
    @Nullable
    String accUnit;

    @Option(
            names = "--gyro-unit",
            paramLabel = "UNIT",
            order = 32,
            description = "The unit of rotation: rad/s, deg/s, mdeg/s, or counts as in 16.4/dps.")
    @Nullable
    String gyroUnit;

    @Option(
            names = "--columns",
            paramLabel = "NAMES",
            order = 33,
            description = "The columns in order, as in time,acc_x,acc_y,acc_z; - skips one.")
    @Nullable
    String columns;

    @Option(
            names = "--axes",
            paramLabel = "AXES",
            order = 34,
            description = "The recordings' axes and signs: android, ios, or a mapping such as y,-x,z.")
    @Nullable
    String axes;

    @Option(
            names = "--date-order",
            paramLabel = "ORDER",
            order = 35,
            description = "How to read 07/03/2024: dmy (day first) or mdy.")
    @Nullable
    String dateOrder;

    @Option(
            names = "--config",
            paramLabel = "FILE.toml",
            order = 40,
            description = "Settings from a file, such as a run's run.toml.")
    @Nullable
    Path config;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            order = 41,
            description = "Change a setting, as in pretrain.epochs=20. docs/settings.md lists them.")
    Map<String, String> assignments = new LinkedHashMap<>();

    @Mixin
    PluginFlags plugins;

    /** The file first, then every named flag of the whole command, then {@code --set}. */
    Overrides overrides() {
        Overrides overrides = Overrides.of(plugins.plugins());
        if (config != null) {
            overrides = overrides.withFile(config);
        }
        for (OptionSpec flag : command.commandLine().getParseResult().matchedOptions()) {
            String key = KEYS.get(flag.longestName());
            if (key != null) {
                overrides = overrides.with(key, flag.<String>getValue(), flag.longestName());
            }
        }
        for (Map.Entry<String, String> assignment : assignments.entrySet()) {
            overrides =
                    overrides.with(assignment.getKey().strip(), assignment.getValue(), "--set " + assignment.getKey());
        }
        return overrides;
    }
}
