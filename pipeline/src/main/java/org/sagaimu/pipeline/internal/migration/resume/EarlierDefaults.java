package org.sagaimu.pipeline.internal.migration.resume;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.sagaimu.pipeline.internal.migration.Format2;
import org.sagaimu.pipeline.internal.settings.Presets;
import org.sagaimu.pipeline.internal.settings.Registry;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.text.Toml;

/** The defaults that earlier releases had, oldest first. Work that was started under them is finished under them. */
enum EarlierDefaults {
    /** The default recipe was the one that is now named spectral. */
    SPECTRAL,
    /** The user and placement tasks had no presets. */
    SAME_FOR_ALL_TASKS,
    /** Release 0.2.0. */
    FORMAT_1;

    /** The settings with these defaults in place of today's, except for the keys that the user has {@code chosen}. */
    Settings apply(Settings settings, Predicate<String> chosen) {
        Map<String, JsonNode> earlier = of(settings);
        Map<String, JsonNode> values = settings.values();
        Map<String, JsonNode> changes = new LinkedHashMap<>();
        today(settings).forEach((key, preset) -> {
            // A loss that a preset does not name has no weight.
            JsonNode then = earlier.getOrDefault(key, key.startsWith(Presets.WEIGHTS) ? DoubleNode.valueOf(0) : preset);
            if (Toml.same(preset, values.get(key)) && !Toml.same(preset, then) && !chosen.test(key)) {
                changes.put(key, then);
            }
        });
        return changes.isEmpty() ? settings : settings.with(changes, "the defaults of an earlier release");
    }

    /** Today's defaults for the settings' recipe, method and task. */
    static Map<String, JsonNode> today(Settings settings) {
        return presets(settings, settings.recipe(), settings.task());
    }

    private Map<String, JsonNode> of(Settings settings) {
        boolean differs = settings.recipe().equals("default") && Presets.METHODS.contains(settings.method());
        String recipe = differs && this == SPECTRAL ? "spectral" : settings.recipe();
        Map<String, JsonNode> values = presets(settings, recipe, differs && this != FORMAT_1 ? "" : settings.task());
        Format2.restoreDefaults(values);
        values.putAll(Format2.durations(settings.values()));
        return values;
    }

    private static Map<String, JsonNode> presets(Settings settings, String recipe, String task) {
        Map<String, JsonNode> values =
                Registry.of(settings.registry().plugins()).defaults();
        values.putAll(Presets.of(recipe, method(settings), task, settings.seed()));
        return values;
    }

    /** The settings do not say which method a method's file extends, so it is taken to be the default one. */
    private static String method(Settings settings) {
        return Presets.METHODS.contains(settings.method()) ? settings.method() : Presets.METHODS.get(0);
    }
}
