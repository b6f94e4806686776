package org.sagaimu.nn.internal.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;

/** A graph as JSON: its nodes in order, each naming its inputs by position, and the positions of its outputs. */
public final class GraphJson {
    private static final ObjectMapper JSON = JsonMapper.builder()
            .registerSubtypes(Layer.class.getPermittedSubclasses())
            .enable(
                    DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES,
                    DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
            .build();

    private record StoredNode(Layer layer, List<Integer> inputs) {}

    private record StoredGraph(List<StoredNode> nodes, Map<String, Integer> outputs) {}

    private GraphJson() {}

    public static String write(Graph graph) {
        List<Node> nodes = graph.nodes();
        List<StoredNode> stored = nodes.stream()
                .map(node -> new StoredNode(
                        node.layer(), node.inputs().stream().map(nodes::indexOf).toList()))
                .toList();
        Map<String, Integer> outputs = new TreeMap<>();
        graph.outputs().forEach((name, node) -> outputs.put(name, nodes.indexOf(node)));
        return JSON.valueToTree(new StoredGraph(stored, outputs)).toString();
    }

    public static Graph read(String json) {
        try {
            StoredGraph stored = JSON.readValue(json, StoredGraph.class);
            List<Node> nodes = new ArrayList<>();
            for (StoredNode node : stored.nodes()) {
                nodes.add(Node.of(
                        node.layer(), node.inputs().stream().map(nodes::get).toArray(Node[]::new)));
            }
            Map<String, Node> outputs = new TreeMap<>();
            stored.outputs().forEach((name, position) -> outputs.put(name, nodes.get(position)));
            return new Graph(outputs);
        } catch (JsonProcessingException | IndexOutOfBoundsException | ArithmeticException e) {
            throw new IllegalArgumentException(
                    "its graph is damaged or has a layer that this release does not know", e);
        }
    }
}
