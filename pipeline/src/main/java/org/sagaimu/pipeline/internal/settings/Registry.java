package org.sagaimu.pipeline.internal.settings;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.sagaimu.data.BadInputException;
import org.sagaimu.pipeline.internal.text.Toml;
import org.sagaimu.pretrain.internal.Components;
import org.sagaimu.pretrain.internal.task.LossWeights;
import org.sagaimu.pretrain.internal.task.WearerTask;
import org.sagaimu.spi.Component;
import org.sagaimu.spi.Mask;
import org.sagaimu.spi.PretextTask;

/** Every component that the settings can name. A component's options are the components of its record. */
public record Registry(Plugins plugins, List<Component> components) implements Components {
    /** The table that holds the options of the built-in masks. */
    private static final String MASK_OPTIONS = "pretrain.masks.";

    /** The built-in components and the plug-ins, with their default options. */
    public static Registry of(Plugins plugins) {
        return new Registry(plugins, plugins.withBuiltIn());
    }

    @Override
    public <T extends Component> List<T> all(Class<T> kind) {
        return components.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    List<String> names(Class<? extends Component> kind) {
        return all(kind).stream().map(Component::name).toList();
    }

    /** The keys that the components add to the settings, with their values: each option, and a weight of zero for each loss. */
    public Map<String, JsonNode> defaults() {
        Map<String, JsonNode> values = new LinkedHashMap<>();
        List.of(WearerTask.WITHIN, WearerTask.ACROSS)
                .forEach(name -> values.put(Presets.WEIGHTS + name, DoubleNode.valueOf(0)));
        for (Component component : components) {
            if (component instanceof Mask || component instanceof PretextTask) {
                values.put(Presets.WEIGHTS + LossWeights.key(component.name()), DoubleNode.valueOf(0));
            }
            values.putAll(options(component));
        }
        return values;
    }

    /** The options of a component by their keys in the settings. */
    public static Map<String, JsonNode> options(Component component) {
        Map<String, JsonNode> options = new LinkedHashMap<>();
        ownOptions(component).forEach((option, value) -> options.put(key(component, option), value));
        return options;
    }

    /** A checksum of the code of those components that are plug-ins. */
    public static String codeChecksum(List<Component> components) {
        return components.stream()
                .filter(component -> !BuiltIn.includes(component))
                .map(component -> " " + CodeChecksum.INSTANCE.get(component.getClass()))
                .collect(Collectors.joining());
    }

    /** The component with its options taken from the settings' values. */
    static Component configure(Component component, Map<String, JsonNode> values) throws JsonProcessingException {
        Map<String, JsonNode> options = ownOptions(component);
        options.replaceAll((option, value) -> values.getOrDefault(key(component, option), value));
        return options.isEmpty() ? component : Toml.bind(options, component.getClass());
    }

    static String key(Component component, String option) {
        return BuiltIn.includes(component) && Presets.BASE.containsKey(MASK_OPTIONS + option)
                ? MASK_OPTIONS + option
                : LossWeights.key(component.name()) + "." + option;
    }

    private static Map<String, JsonNode> ownOptions(Component component) {
        if (!(component instanceof Record) || component.getClass().getRecordComponents().length == 0) {
            return new LinkedHashMap<>();
        }
        try {
            // A getter of the record is no option.
            Set<String> names = Arrays.stream(component.getClass().getRecordComponents())
                    .map(own -> own.getName().replace("_", "").toLowerCase(Locale.ROOT))
                    .collect(Collectors.toSet());
            Map<String, JsonNode> options = Toml.flatten(component);
            options.keySet().removeIf(key -> !names.contains(key.split("\\.", 2)[0].replace("_", "")));
            return options;
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    component.getClass().getName(),
                    "its options cannot be written as settings",
                    "Give the record only numbers, booleans, strings, enums and lists of those");
        }
    }
}
