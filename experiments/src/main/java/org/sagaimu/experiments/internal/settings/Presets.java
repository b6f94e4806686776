package org.sagaimu.experiments.internal.settings;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sagaimu.data.internal.Randoms;
import org.sagaimu.experiments.internal.Resources;
import org.sagaimu.search.internal.Dimension;

/** The base settings, and what each recipe and method changes in them. */
public final class Presets {
    public static final String WEIGHTS = "pretrain.weights.";

    static final String RANDOM_WEIGHTS = "random-weights";

    public static final List<String> RECIPES = List.of("default", "paper");
    public static final List<String> METHODS = List.of(
            "saga",
            "scratch",
            "limu",
            "sensor",
            "point",
            "sub-period",
            "period",
            RANDOM_WEIGHTS,
            "tpn",
            "cl-har",
            "forest",
            "minirocket");

    static final Map<String, JsonNode> BASE = Collections.unmodifiableMap(read("base"));

    private Presets() {}

    static Map<String, JsonNode> of(String recipe, String method) {
        Map<String, JsonNode> values = new LinkedHashMap<>(BASE);
        values.putAll(read("recipe/" + recipe));
        values.putAll(read("method/" + method));
        return values;
    }

    /** The keys of the pretext losses' weights that count in these settings. */
    public static List<String> weightKeys() {
        return BASE.keySet().stream().filter(key -> key.startsWith(WEIGHTS)).toList();
    }

    /** Weights drawn uniformly from the simplex. */
    static Map<String, JsonNode> randomWeights(long seed) {
        Dimension simplex = new Dimension.Simplex(weightKeys());
        return simplex.values(simplex.sample(Randoms.of(seed, RANDOM_WEIGHTS)
                .doubles(simplex.width())
                .map(u -> 1 - u)
                .toArray()));
    }

    private static Map<String, JsonNode> read(String name) {
        return Toml.flatten(Toml.parse(name, Resources.text("presets/" + name + ".toml")));
    }
}
