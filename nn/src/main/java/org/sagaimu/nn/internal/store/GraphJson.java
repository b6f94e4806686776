package org.sagaimu.nn.internal.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.deser.std.StdDelegatingDeserializer;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.ser.std.StdDelegatingSerializer;
import com.fasterxml.jackson.databind.util.StdConverter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;

/** A graph as JSON: its nodes in order, each naming its inputs by position, and the positions of its outputs. */
public final class GraphJson {
    private static final ObjectMapper JSON = JsonMapper.builder()
            .registerSubtypes(Layer.class.getPermittedSubclasses())
            .addModule(new SimpleModule()
                    .addSerializer(Graph.class, new StdDelegatingSerializer(new Storing()))
                    .addDeserializer(Graph.class, new StdDelegatingDeserializer<>(new Restoring())))
            .enable(
                    DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES,
                    DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
            .build();

    private record StoredNode(Layer layer, List<Integer> inputs) {}

    private record StoredGraph(List<StoredNode> nodes, Map<String, Integer> outputs) {}

    private GraphJson() {}

    public static String write(Graph graph) {
        return JSON.valueToTree(graph).toString();
    }

    public static Graph read(String json) {
        try {
            return JSON.treeToValue(JSON.readTree(json), Graph.class);
        } catch (JsonProcessingException | IndexOutOfBoundsException | ArithmeticException e) {
            throw new IllegalArgumentException(
                    "its graph is damaged or has a layer that this release does not know", e);
        }
    }

    /** The same graph with each named layer renamed, also inside nested graphs. */
    public static Graph renamed(Graph graph, UnaryOperator<String> rename) {
        JsonNode tree = JSON.valueToTree(graph);
        tree.findParents("name")
                .forEach(layer -> ((ObjectNode) layer)
                        .put("name", rename.apply(layer.path("name").asText())));
        return read(tree.toString());
    }

    private static final class Storing extends StdConverter<Graph, StoredGraph> {
        @Override
        public StoredGraph convert(Graph graph) {
            List<Node> nodes = graph.nodes();
            List<StoredNode> stored = nodes.stream()
                    .map(node -> new StoredNode(
                            node.layer(),
                            node.inputs().stream().map(nodes::indexOf).toList()))
                    .toList();
            Map<String, Integer> outputs = new TreeMap<>();
            graph.outputs().forEach((name, node) -> outputs.put(name, nodes.indexOf(node)));
            return new StoredGraph(stored, outputs);
        }
    }

    private static final class Restoring extends StdConverter<StoredGraph, Graph> {
        @Override
        public Graph convert(StoredGraph stored) {
            List<Node> nodes = new ArrayList<>();
            for (StoredNode node : stored.nodes()) {
                nodes.add(Node.of(
                        node.layer(), node.inputs().stream().map(nodes::get).toArray(Node[]::new)));
            }
            Map<String, Node> outputs = new TreeMap<>();
            stored.outputs().forEach((name, position) -> outputs.put(name, nodes.get(position)));
            return new Graph(outputs);
        }
    }
}
