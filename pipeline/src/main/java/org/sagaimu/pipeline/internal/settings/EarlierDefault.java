package org.sagaimu.pipeline.internal.settings;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sagaimu.pipeline.internal.text.Toml;

/** What the default recipe was in earlier releases. Work that was started then goes on under those values. */
public enum EarlierDefault {
    /** Release 0.2. */
    SPECTRAL("spectral"),
    /** Today's recipe without the presets of the user and placement tasks. */
    SAME_FOR_ALL_TASKS("default");

    private static final String DEFAULT = "default";
    /** The stored settings of every release after 0.2 have this key. */
    private static final String LATER_KEY = "pretrain.neighbours";

    private final String recipe;

    EarlierDefault(String recipe) {
        this.recipe = recipe;
    }

    /** The settings that the same choices gave then. */
    public Settings of(Settings settings) {
        return of(settings, Map.of());
    }

    /** As {@link #of}, if the file holds the settings of a run or a search from then. Otherwise the same settings. */
    public static Settings ifStoredIn(Path file, Settings settings) {
        if (!Files.isRegularFile(file)) {
            return settings;
        }
        JsonNode tree = Toml.parse(file.toString(), Toml.text(file));
        Map<String, JsonNode> stored = Toml.flatten(tree.has("settings") ? tree.get("settings") : tree);
        return (stored.containsKey(LATER_KEY) ? SAME_FOR_ALL_TASKS : SPECTRAL).of(settings, stored);
    }

    /** A value that today's preset and the stored settings share was the user's own choice, and stays. */
    private Settings of(Settings settings, Map<String, JsonNode> stored) {
        if (!settings.recipe().equals(DEFAULT) || !Presets.METHODS.contains(settings.method())) {
            return settings;
        }
        Map<String, JsonNode> earlier = Presets.of(recipe, settings.method(), "", settings.seed());
        Map<String, JsonNode> values = settings.values();
        Map<String, JsonNode> changes = new LinkedHashMap<>();
        Presets.of(DEFAULT, settings.method(), settings.task(), settings.seed()).forEach((key, preset) -> {
            if (same(preset, values.get(key)) && !same(preset, earlier.get(key)) && !same(preset, stored.get(key))) {
                changes.put(key, earlier.getOrDefault(key, DoubleNode.valueOf(0)));
            }
        });
        return changes.isEmpty() ? settings : settings.with(changes, "the earlier default recipe");
    }

    private static boolean same(JsonNode value, @Nullable JsonNode other) {
        return other != null && (value.isNumber() ? value.asDouble() == other.asDouble() : value.equals(other));
    }
}
