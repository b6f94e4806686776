package org.sagaimu.nn.internal.migration;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import java.util.TreeMap;

/** Upgrades the metadata of a model, a backbone or a checkpoint to its newest format. Each step adds only what is missing. */
public final class SealedFormats {
    private static final ObjectMapper JSON = new ObjectMapper();

    private SealedFormats() {}

    /** An entry that is no JSON object stays as it is, for its reader to judge. */
    public static Map<String, String> upgrade(Map<String, String> metadata) {
        Map<String, String> upgraded = new TreeMap<>(metadata);
        upgraded.replaceAll((key, text) -> {
            try {
                if (text.startsWith("{") && JSON.readTree(text) instanceof ObjectNode entry) {
                    toFormat2(key, entry);
                    toFormat3(key, entry);
                    toFormat4(key, entry);
                    return entry.toString();
                }
                return text;
            } catch (JsonProcessingException damaged) {
                return text;
            }
        });
        if (upgraded.containsKey("losses")) {
            // Before format 4, backbones and checkpoints had the sum of the losses alone.
            upgraded.putIfAbsent("curves", "[]");
        }
        return upgraded;
    }

    /** Format 1 had no placements, overlap or stretching. A convolution's dilation and a position's deviation were 1. */
    private static void toFormat2(String key, ObjectNode entry) {
        if (key.equals("windowing")) {
            entry.putIfAbsent("placements", entry.arrayNode());
            entry.putIfAbsent("overlap", entry.numberNode(0));
            entry.putIfAbsent("stretch", entry.booleanNode(false));
        }
        for (JsonNode layer : entry.findValues("layer")) {
            String added = Map.of("convolution", "dilation", "position", "deviation")
                    .get(layer.path("type").asText());
            if (added != null && layer instanceof ObjectNode fields) {
                fields.putIfAbsent(added, entry.numberNode(1));
            }
        }
    }

    /** Format 2 recorded neither the training samples nor the parent files. */
    private static void toFormat3(String key, ObjectNode entry) {
        if (key.equals("provenance")) {
            entry.putIfAbsent("samples", entry.textNode(""));
            entry.putIfAbsent("parents", entry.arrayNode());
        }
    }

    /** Format 3 filled no gap. It had no decoder either, which a model of format 4 may lack too. */
    private static void toFormat4(String key, ObjectNode entry) {
        if (key.equals("windowing")) {
            entry.putIfAbsent("filling", entry.objectNode().put("max_gap_s", 0).put("zero_fill", false));
        }
    }
}
