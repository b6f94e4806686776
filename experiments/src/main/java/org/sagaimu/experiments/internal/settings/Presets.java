package org.sagaimu.experiments.internal.settings;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sagaimu.experiments.internal.Resources;

/** The base settings, and what each recipe and method changes in them. */
public final class Presets {
    public static final List<String> RECIPES = List.of("default", "paper");
    public static final List<String> METHODS = List.of("saga", "scratch");

    static final Map<String, JsonNode> BASE = Collections.unmodifiableMap(read("base"));

    private Presets() {}

    static Map<String, JsonNode> of(String recipe, String method) {
        Map<String, JsonNode> values = new LinkedHashMap<>(BASE);
        values.putAll(read("recipe/" + recipe));
        values.putAll(read("method/" + method));
        return values;
    }

    private static Map<String, JsonNode> read(String name) {
        return Toml.flatten(Toml.parse(name, Resources.text("presets/" + name + ".toml")));
    }
}
