package org.sagaimu.pipeline.internal.text;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.EnumNamingStrategies;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.WholeFiles;
import org.sagaimu.data.BadInputException;
import org.sagaimu.readers.internal.table.Decoder;

/** TOML to and from flat maps of dotted keys, and those to and from records. */
public final class Toml {
    private static final TomlMapper MAPPER = TomlMapper.builder()
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .enumNamingStrategy(EnumNamingStrategies.KEBAB_CASE)
            .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
            .enable(DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
            .build();

    private Toml() {}

    public static String write(Object value) {
        try {
            return MAPPER.writeValueAsString(value);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The values of a record or a tree by their dotted keys. A list is one value. */
    public static Map<String, JsonNode> flatten(Object value) {
        Map<String, JsonNode> flat = new LinkedHashMap<>();
        flatten("", value instanceof JsonNode tree ? tree : MAPPER.valueToTree(value), flat);
        return flat;
    }

    private static void flatten(String prefix, JsonNode table, Map<String, JsonNode> flat) {
        for (Map.Entry<String, JsonNode> entry : table.properties()) {
            if (entry.getValue().isObject()) {
                flatten(prefix + entry.getKey() + ".", entry.getValue(), flat);
            } else {
                flat.put(prefix + entry.getKey(), entry.getValue());
            }
        }
    }

    public static JsonNode parse(String place, String text) {
        try {
            return MAPPER.readTree(text);
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            String line = at == null || at.getLineNr() < 1 ? "" : ", line " + at.getLineNr();
            throw new BadInputException(
                    place + line,
                    "this is not valid TOML (" + e.getOriginalMessage() + ")",
                    "Write each setting as key = value, with text in quotes");
        }
    }

    /** Reads a file as editors save it, in any usual encoding and with any line end. */
    public static String text(Path file) {
        try (Reader reader = new Decoder(new ByteArrayInputStream(WholeFiles.bytes(file)), () -> {})) {
            StringWriter text = new StringWriter();
            reader.transferTo(text);
            return text.toString().replaceAll("\r\n?", "\n");
        } catch (IOException e) {
            throw new BadInputException(file.toString(), "this is not text", "Save it as UTF-8");
        }
    }

    /** The record that the values describe. */
    public static <T> T bind(Map<String, JsonNode> flat, Class<T> type) throws JsonProcessingException {
        return MAPPER.treeToValue(tree(flat), type);
    }

    /** The tables that dotted keys describe. */
    public static JsonNode tree(Map<String, JsonNode> flat) {
        ObjectNode root = MAPPER.createObjectNode();
        flat.forEach((key, value) -> {
            int dot = key.lastIndexOf('.');
            ObjectNode table =
                    dot < 0 ? root : root.withObject("/" + key.substring(0, dot).replace('.', '/'));
            table.set(key.substring(dot + 1), value);
        });
        return root;
    }

    /** The way that an enum's constant is written in settings. */
    public static String spelling(Object constant) {
        return MAPPER.valueToTree(constant).asText();
    }

    /** Whether two values are equal. Numbers are compared by their value, whatever their type. */
    public static boolean same(JsonNode value, @Nullable JsonNode other) {
        return other != null
                && ((value.isNumber() && other.isNumber())
                        ? value.asDouble() == other.asDouble()
                        : value.equals(other));
    }

    /** What differs between two sets of settings, as a phrase for each key. */
    public static List<String> differences(JsonNode before, JsonNode after) {
        Map<String, JsonNode> old = flatten(before);
        Map<String, JsonNode> now = flatten(after);
        return Stream.concat(old.keySet().stream(), now.keySet().stream())
                .distinct()
                .filter(key -> !Objects.equals(old.get(key), now.get(key)))
                .map(key -> key + " was " + Objects.toString(old.get(key), "not set") + " and is now "
                        + Objects.toString(now.get(key), "not set"))
                .toList();
    }
}
