package org.sagaimu.api.internal.settings;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.TextNode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;

/** The settings that a user has chosen, each with where it came from. A later choice wins, and presets give the rest. */
public final class Overrides {
    public static final Overrides NONE = new Overrides(Map.of());

    private record Choice(JsonNode value, String place) {}

    private final Map<String, Choice> choices;

    private Overrides(Map<String, Choice> choices) {
        this.choices = choices;
    }

    public Overrides with(String key, JsonNode value, String place) {
        Spelling.requireKnown(place, "setting", key, Presets.BASE.keySet());
        Choice earlier = choices.get(key);
        if (key.matches("recipe|method")
                && earlier != null
                && !earlier.value.equals(value)
                && choices.keySet().containsAll(Presets.FIRST_KEYS)) {
            throw new BadInputException(
                    place,
                    "a run's own settings file fixes every value, so another " + key + " would change nothing",
                    "Leave out one of the two");
        }
        Map<String, Choice> more = new LinkedHashMap<>(choices);
        more.put(key, new Choice(value, place));
        return new Overrides(more);
    }

    /** A value as it is typed on a command line: text needs no quotes, and a list no brackets. */
    public Overrides with(String key, String text, String place) {
        JsonNode base = Presets.BASE.get(key);
        if (base == null || !base.isArray()) {
            return with(key, TextNode.valueOf(text.strip()), place);
        }
        ArrayNode list = JsonNodeFactory.instance.arrayNode();
        // Names of classes, users and placements may hold spaces.
        String separators = key.matches(".*(classes|users|placements)") ? "[\\[\\]\",]+" : "[\\[\\]\"',:\\s]+";
        Pattern.compile(separators)
                .splitAsStream(text)
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .forEach(list::add);
        return with(key, list, place);
    }

    public Overrides withAll(Map<String, JsonNode> values, String place) {
        Overrides result = this;
        for (Map.Entry<String, JsonNode> entry : values.entrySet()) {
            result = result.with(entry.getKey(), entry.getValue(), place);
        }
        return result;
    }

    public Overrides withFile(Path file) {
        String text = Toml.text(file);
        JsonNode tree = Toml.parse(file.toString(), text);
        if (tree.path("format").asInt() > Settings.FORMAT) {
            throw new BadInputException(
                    file.toString(), "these settings are in a newer format than this release reads", "Upgrade Saga");
        }
        return withTable(tree, file, text);
    }

    /** Takes what {@link Settings#toml} wrote. */
    public Overrides withText(String toml, String place) {
        return withAll(Toml.flatten(Toml.parse(place, toml)), place);
    }

    /** Takes a table of a file whose whole {@code text} is given, so that a fault can be traced to its line. */
    public Overrides withTable(JsonNode table, Path file, String text) {
        Overrides result = this;
        for (Map.Entry<String, JsonNode> entry : Toml.flatten(table).entrySet()) {
            result = result.with(entry.getKey(), entry.getValue(), place(file, text, entry.getKey()));
        }
        return result;
    }

    /** The parser keeps no positions, so this names a line only where just one can be meant. */
    public static String place(Path file, String text, String key) {
        List<String> lines = text.lines().toList();
        for (String spelling : List.of(key, key.substring(key.lastIndexOf('.') + 1))) {
            Pattern assignment = Pattern.compile("^\\s*\"?" + Pattern.quote(spelling) + "\"?\\s*=");
            int[] found = IntStream.range(0, lines.size())
                    .filter(i -> assignment.matcher(lines.get(i)).find())
                    .toArray();
            if (found.length == 1) {
                return file + ", line " + (found[0] + 1);
            }
        }
        return file.toString();
    }

    public Settings resolve() {
        String method = preset("method", Presets.METHODS);
        Map<String, JsonNode> values = Presets.of(preset("recipe", Presets.RECIPES), method);
        if (method.equals(Presets.RANDOM_WEIGHTS)) {
            values.putAll(Presets.randomWeights(
                    values,
                    choices.containsKey("seed") ? choices.get("seed").value.asLong() : 0));
        }
        choices.forEach((key, choice) -> {
            if (choice.value.isTextual()
                    && choice.value.asText().isEmpty()
                    && !Objects.requireNonNull(values.get(key)).isTextual()) {
                throw new BadInputException(choice.place, key + " has no value", "Give one, or leave the setting out");
            }
            values.put(key, choice.value);
        });
        try {
            return Toml.bind(values, Settings.class);
        } catch (JsonMappingException e) {
            throw refusal(e);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }

    private String preset(String key, List<String> names) {
        Choice choice = choices.get(key);
        if (choice == null) {
            return names.get(0);
        }
        Spelling.requireKnown(choice.place, key, choice.value.asText(), names);
        return choice.value.asText();
    }

    private BadInputException refusal(JsonMappingException fault) {
        String key = fault.getPath().stream()
                .map(JsonMappingException.Reference::getFieldName)
                .filter(Objects::nonNull)
                .collect(Collectors.joining("."));
        String places = choices.entrySet().stream()
                .filter(choice -> (choice.getKey() + ".").startsWith(key + "."))
                .map(choice -> choice.getValue().place)
                .distinct()
                .collect(Collectors.joining(" and "));
        if (fault.getCause() instanceof BadInputException refused) {
            return refused;
        } else if (fault instanceof MismatchedInputException mismatch && choices.containsKey(key)) {
            return new BadInputException(
                    places, key + " cannot be " + choices.get(key).value, "Give " + describe(mismatch.getTargetType()));
        }
        Throwable cause = Objects.requireNonNullElse(fault.getCause(), fault);
        return new BadInputException(
                places,
                String.valueOf(cause.getMessage()).lines().findFirst().orElse(""),
                "Correct the settings under " + key);
    }

    private static String describe(@Nullable Class<?> type) {
        if (type != null && type.isEnum()) {
            return "one of "
                    + Arrays.stream(type.getEnumConstants()).map(Toml::spelling).collect(Collectors.joining(", "));
        } else if (type == int.class || type == long.class) {
            return "a whole number";
        } else if (type == double.class || type == Double.class) {
            return "a number, with a point for decimals";
        } else if (type == boolean.class) {
            return "true or false";
        }
        return type == String.class ? "text" : "a list";
    }
}
