package org.sagaimu.deploy.internal.c;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.sagaimu.nn.internal.graph.Node;

/** Places values in one static array, where those that are never needed at the same time share room. */
final class Arena {
    /** What one step reads and writes. It may write over its first input if {@code inPlace}. */
    record Use(List<Node> inputs, Node output, boolean inPlace) {}

    /** A stretch of the array, from the step that writes it to the last that reads it. */
    private static final class Allocation {
        final int size;
        final int first;
        int last;
        int offset;

        Allocation(int size, int first) {
            this.size = size;
            this.first = first;
            last = first;
        }
    }

    private final Map<Node, Allocation> rooms = new LinkedHashMap<>();
    private final int size;

    /** An input that no step writes lies elsewhere, and takes no room. */
    Arena(List<Use> uses) {
        Map<Node, Integer> lastReader = new HashMap<>();
        for (int step = 0; step < uses.size(); step++) {
            for (Node input : uses.get(step).inputs) {
                lastReader.put(input, step);
            }
        }
        for (int step = 0; step < uses.size(); step++) {
            Use use = uses.get(step);
            Allocation before = use.inPlace ? rooms.get(use.inputs.get(0)) : null;
            Allocation room = before != null && before.last == step
                    ? before
                    : new Allocation(use.output.shape().size(), step);
            room.last = lastReader.getOrDefault(use.output, uses.size());
            rooms.put(use.output, room);
        }
        size = place();
    }

    /** Places the largest values first, each at the lowest offset where it fits. */
    private int place() {
        List<Allocation> placed = new ArrayList<>();
        for (Allocation room : rooms.values().stream()
                .distinct()
                .sorted(Comparator.comparingInt(one -> -one.size))
                .toList()) {
            placed.sort(Comparator.comparingInt(one -> one.offset));
            for (Allocation other : placed) {
                if (other.first <= room.last && room.first <= other.last && other.offset < room.offset + room.size) {
                    room.offset = Math.max(room.offset, other.offset + other.size);
                }
            }
            placed.add(room);
        }
        return placed.stream().mapToInt(room -> room.offset + room.size).max().orElse(1);
    }

    /** The length of the array, in values. */
    int size() {
        return size;
    }

    int offset(Node node) {
        return Objects.requireNonNull(rooms.get(node)).offset;
    }
}
