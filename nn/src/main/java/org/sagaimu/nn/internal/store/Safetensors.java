package org.sagaimu.nn.internal.store;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Tensor;

/**
 * The content of a safetensors file: a header's length, the JSON header, then the values. It is written as 32-bit floats,
 * and also read from F16 and BF16.
 */
public record Safetensors(Map<String, String> metadata, Map<String, Tensor> tensors) {
    private static final String METADATA = "__metadata__";
    private static final String GRAPH = "graph";
    private static final ObjectMapper JSON = new ObjectMapper();

    /** A network's parameters under their names, with its graph in the metadata. */
    public static Safetensors of(Network network) {
        return new Safetensors(Map.of(GRAPH, GraphJson.write(network.graph())), network.tensors());
    }

    public Network network() {
        return network(GRAPH);
    }

    /** The network whose graph is under {@code key}. */
    public Network network(String key) {
        return Network.of(GraphJson.read(text(key)), tensors);
    }

    /** Adds a second network. A tensor that both name must be the same. */
    public Safetensors with(String key, Network network) {
        Map<String, Tensor> more = new TreeMap<>(network.tensors());
        more.putAll(tensors);
        return new Safetensors(metadata, more).with(key, GraphJson.write(network.graph()));
    }

    public Safetensors with(String key, String text) {
        Map<String, String> more = new TreeMap<>(metadata);
        more.put(key, text);
        return new Safetensors(more, tensors);
    }

    public Safetensors with(String name, Tensor tensor) {
        Map<String, Tensor> more = new TreeMap<>(tensors);
        more.put(name, tensor);
        return new Safetensors(metadata, more);
    }

    public String text(String key) {
        return present(metadata.get(key), "the entry " + key);
    }

    public Tensor tensor(String name) {
        return present(tensors.get(name), "the tensor " + name);
    }

    private static <T> T present(@Nullable T value, String what) {
        if (value == null) {
            throw new IllegalArgumentException(what + " is missing");
        }
        return value;
    }

    /** The same content always gives the same bytes. */
    public byte[] encode() {
        ObjectNode header = JSON.createObjectNode();
        new TreeMap<>(metadata).forEach(header.putObject(METADATA)::put);
        Map<String, Tensor> sorted = new TreeMap<>(tensors);
        int size = 0;
        for (Map.Entry<String, Tensor> entry : sorted.entrySet()) {
            ObjectNode description = header.putObject(entry.getKey()).put("dtype", "F32");
            entry.getValue().dimensions().forEach(description.putArray("shape")::add);
            int end = size + Float.BYTES * entry.getValue().values().length;
            description.putArray("data_offsets").add(size).add(end);
            size = end;
        }
        byte[] text = header.toString().getBytes(StandardCharsets.UTF_8);
        byte[] alignment = " ".repeat(-text.length & 7).getBytes(StandardCharsets.UTF_8);
        ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES + text.length + alignment.length + size)
                .order(ByteOrder.LITTLE_ENDIAN);
        FloatBuffer values = bytes.putLong((long) text.length + alignment.length)
                .put(text)
                .put(alignment)
                .asFloatBuffer();
        sorted.values().forEach(tensor -> values.put(tensor.values()));
        return bytes.array();
    }

    public static Safetensors decode(byte[] bytes) {
        if (bytes.length <= Long.BYTES || bytes[Long.BYTES] != '{') {
            throw new IllegalArgumentException("it is not a safetensors file");
        }
        long headerLength =
                ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong();
        if (headerLength <= 0 || headerLength > bytes.length - Long.BYTES) {
            throw new IllegalArgumentException("it is cut short inside its header");
        }
        int dataStart = Long.BYTES + (int) headerLength;
        ByteBuffer data =
                ByteBuffer.wrap(bytes, dataStart, bytes.length - dataStart).slice();
        Map<String, String> metadata = new TreeMap<>();
        Map<String, Tensor> tensors = new TreeMap<>();
        long used = 0;
        for (Map.Entry<String, JsonNode> entry :
                header(bytes, (int) headerLength).properties()) {
            if (entry.getKey().equals(METADATA)) {
                entry.getValue()
                        .properties()
                        .forEach(item ->
                                metadata.put(item.getKey(), item.getValue().asText()));
                continue;
            }
            Tensor tensor = decodeTensor(entry.getKey(), entry.getValue(), data);
            tensors.put(entry.getKey(), tensor);
            used += (long) width(entry.getKey(), entry.getValue()) * tensor.values().length;
            if (used > data.capacity()) {
                throw new IllegalArgumentException("its tensors overlap");
            }
        }
        if (used < data.capacity()) {
            throw new IllegalArgumentException("it has bytes that belong to no tensor");
        }
        return new Safetensors(metadata, tensors);
    }

    private static JsonNode header(byte[] bytes, int length) {
        try {
            return JSON.readTree(new String(bytes, Long.BYTES, length, StandardCharsets.UTF_8));
        } catch (JacksonException e) {
            throw new IllegalArgumentException("its header is damaged", e);
        }
    }

    /** The bytes of one value. */
    private static int width(String name, JsonNode description) {
        return switch (description.path("dtype").asText()) {
            case "F32" -> Float.BYTES;
            case "F16", "BF16" -> Short.BYTES;
            default ->
                throw new IllegalArgumentException("the tensor " + name + " does not hold F32, F16 or BF16 floats");
        };
    }

    /** Widens an IEEE 754 binary16 value: a sign, five bits of exponent and ten of fraction. */
    private static float halfToFloat(short bits) {
        int exponent = (bits >> 10) & 31;
        int fraction = bits & 1023;
        float size = exponent == 31
                ? (fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN)
                : Math.scalb((float) (exponent == 0 ? fraction : 1024 + fraction), Math.max(1, exponent) - 25);
        return bits < 0 ? -size : size;
    }

    private static Tensor decodeTensor(String name, JsonNode description, ByteBuffer data) {
        int width = width(name, description);
        List<Integer> dimensions =
                description.path("shape").valueStream().map(JsonNode::asInt).toList();
        double count = dimensions.stream()
                .mapToDouble(size -> size < 0 ? Double.NaN : size)
                .reduce(1, (a, b) -> a * b);
        long start = description.path("data_offsets").path(0).asLong(-1);
        long end = description.path("data_offsets").path(1).asLong(-1);
        if (start < 0 || end < start || (double) (end - start) != count * width) {
            throw new IllegalArgumentException("the size of the tensor " + name + " does not match its shape");
        }
        if (end > data.capacity()) {
            throw new IllegalArgumentException("it is cut short inside the tensor " + name);
        }
        float[] values = new float[(int) count];
        ByteBuffer bytes = data.slice((int) start, (int) (end - start)).order(ByteOrder.LITTLE_ENDIAN);
        if (width == Float.BYTES) {
            bytes.asFloatBuffer().get(values);
        } else {
            // A bfloat16 is the upper half of a float.
            boolean bfloat = description.path("dtype").asText().equals("BF16");
            for (int i = 0; i < values.length; i++) {
                values[i] = bfloat ? Float.intBitsToFloat(bytes.getShort() << 16) : halfToFloat(bytes.getShort());
            }
        }
        return new Tensor(dimensions, values);
    }
}
