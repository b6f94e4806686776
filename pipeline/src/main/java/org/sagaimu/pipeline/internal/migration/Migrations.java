package org.sagaimu.pipeline.internal.migration;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.IntNode;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.sagaimu.pipeline.internal.text.Toml;

/** Upgrades the values of stored settings to the current format. */
public final class Migrations {
    /** The format that settings are written in. */
    public static final int FORMAT = 2;

    private static final String KEY = "format";

    private Migrations() {}

    /** The keys that a run's settings of this format may lack, with the values that leave the run as it was. */
    public static Map<String, JsonNode> added(int format, Map<String, JsonNode> run) {
        Map<String, JsonNode> values = new LinkedHashMap<>();
        if (format == 1) {
            values.putAll(Format1.ADDED);
            values.putAll(Format2.ADDED);
            values.putAll(Format2.durations(run));
        }
        return values;
    }

    /** Whether a run's settings are in an earlier format. */
    public static boolean isEarlier(Map<String, JsonNode> stored) {
        return format(stored) == 1;
    }

    /** A run's settings in the current format. Those that are in it already stay as they are. */
    public static Map<String, JsonNode> upgrade(Map<String, JsonNode> stored) {
        Map<String, JsonNode> values = new LinkedHashMap<>(stored);
        if (isEarlier(stored)) {
            added(format(stored), stored).forEach(values::putIfAbsent);
            values.put(KEY, IntNode.valueOf(FORMAT));
        }
        return values;
    }

    /** As {@link #upgrade}, for a comparison with the {@code current} settings, which list only the components in use. */
    public static Map<String, JsonNode> comparable(Map<String, JsonNode> stored, Map<String, JsonNode> current) {
        Map<String, JsonNode> values = upgrade(stored);
        if (isEarlier(stored)) {
            values.keySet().removeIf(key -> !stored.containsKey(key) && !current.containsKey(key));
            Format1.unreliableKeys(stored).forEach(key -> values.compute(key, (same, old) -> current.get(key)));
        }
        return values;
    }

    private static int format(Map<String, JsonNode> stored) {
        return stored.getOrDefault(KEY, IntNode.valueOf(FORMAT)).asInt();
    }

    static Map<String, JsonNode> values(String toml) {
        return Collections.unmodifiableMap(Toml.flatten(Toml.parse("a migration", toml)));
    }
}
