package org.sagaimu.pipeline.internal.migration;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.Map;

/** What settings format 2, of release 0.3.0, changes. */
public final class Format2 {
    /** The new keys, components' options included, with the values that leave a run of format 1 as it was. */
    static final Map<String, JsonNode> ADDED = Migrations.values("""
            """);

    /** The defaults of format 1 that the presets no longer have, by {@code RECIPE} or {@code RECIPE/METHOD}. */
    private static final Map<String, Map<String, JsonNode>> REPLACED = Map.of();

    private Format2() {}

    /** What format 1 gave by default under a recipe and a method, where that may differ from the presets. */
    public static Map<String, JsonNode> replacedDefaults(String recipe, String method) {
        Map<String, JsonNode> values = new LinkedHashMap<>(ADDED);
        values.putAll(REPLACED.getOrDefault(recipe, Map.of()));
        values.putAll(REPLACED.getOrDefault(recipe + "/" + method, Map.of()));
        return values;
    }
}
