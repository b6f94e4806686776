package org.sagaimu.nn.internal.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.sagaimu.data.internal.Windowing;

/** Records as JSON in a file's metadata. */
public final class StoredJson {
    private static final ObjectMapper JSON = JsonMapper.builder()
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE)
            .enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS)
            .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
            .build();

    private StoredJson() {}

    public static String write(Object value) {
        return JSON.valueToTree(value).toString();
    }

    /** Axes are stored only if they were stated. */
    public static Windowing windowing(Safetensors content) {
        ObjectNode whole = JSON.createObjectNode().put("axes", "");
        whole.setAll(read(content, "windowing", ObjectNode.class));
        return JSON.convertValue(whole, Windowing.class);
    }

    public static Provenance provenance(Safetensors content) {
        return read(content, "provenance", Provenance.class);
    }

    public static <T> T read(Safetensors content, String key, Class<T> type) {
        try {
            T value = JSON.readValue(content.text(key), type);
            if (value == null) {
                throw new IllegalArgumentException("its entry " + key + " is empty");
            }
            return value;
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException("its entry " + key + " is damaged", e);
        }
    }
}
