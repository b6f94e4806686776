package org.sagaimu.pipeline.internal.settings;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.sagaimu.core.internal.Randoms;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.pipeline.internal.text.Resources;
import org.sagaimu.pipeline.internal.text.Toml;
import org.sagaimu.search.internal.Dimension;

/** The base settings, and what each recipe, method and task changes in them. */
public final class Presets {
    public static final String WEIGHTS = "pretrain.weights.";

    private static final String RANDOM_WEIGHTS = "random-weights";

    public static final List<String> RECIPES = List.of("default", "spectral", "paper");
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
            "extra-trees",
            "features",
            "minirocket",
            "charm",
            "egocharm",
            "mlp",
            "svm",
            "charm-forest",
            "resnet",
            "patchtst",
            "crossmodal",
            "zero-shot",
            "small");

    /** The label tracks that have a preset of their own. */
    private static final List<String> TASKS = List.of(LabelTrack.USER, LabelTrack.PLACEMENT);

    static final Map<String, JsonNode> BASE = Collections.unmodifiableMap(read("base"));

    private Presets() {}

    /** The base values, with the changes of a recipe, a method and a task. */
    public static Map<String, JsonNode> of(String recipe, String method, String task, long seed) {
        Map<String, JsonNode> values = new LinkedHashMap<>(BASE);
        values.putAll(preset("recipe/", recipe, recipe));
        values.putAll(preset("method/", method, recipe));
        TASKS.stream().filter(task::equalsIgnoreCase).forEach(own -> values.putAll(preset("task/", own, recipe)));
        if (method.equals(RANDOM_WEIGHTS)) {
            values.putAll(randomWeights(values, seed));
        }
        return values;
    }

    /** A preset may name others of its folder that it {@code extends}, and have a table of what it changes under a recipe. */
    private static Map<String, JsonNode> preset(String folder, String name, String recipe) {
        Map<String, JsonNode> own = read(folder + name);
        Map<String, JsonNode> values = new LinkedHashMap<>();
        Stream.ofNullable(own.remove("extends"))
                .flatMap(parents -> parents.isArray() ? parents.valueStream() : Stream.of(parents))
                .forEach(parent -> values.putAll(preset(folder, parent.asText(), recipe)));
        own.forEach((key, value) -> {
            if (RECIPES.stream().noneMatch(other -> !other.equals(recipe) && key.startsWith(other + "."))) {
                values.put(key.replaceFirst("^" + recipe + "\\.", ""), value);
            }
        });
        return values;
    }

    /** The keys of the pretext losses that have any weight among {@code values}. */
    public static List<String> weightKeys(Map<String, JsonNode> values) {
        return values.entrySet().stream()
                .filter(entry ->
                        entry.getKey().startsWith(WEIGHTS) && entry.getValue().asDouble() > 0)
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Weights drawn uniformly from the simplex. */
    private static Map<String, JsonNode> randomWeights(Map<String, JsonNode> recipe, long seed) {
        Dimension simplex = new Dimension.Simplex(weightKeys(recipe));
        return simplex.values(simplex.sample(Randoms.of(seed, RANDOM_WEIGHTS)
                .doubles(simplex.width())
                .map(u -> 1 - u)
                .toArray()));
    }

    private static Map<String, JsonNode> read(String name) {
        return Toml.flatten(Toml.parse(name, Resources.text("presets/" + name + ".toml")));
    }
}
