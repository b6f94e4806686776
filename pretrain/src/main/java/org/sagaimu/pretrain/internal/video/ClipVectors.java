package org.sagaimu.pretrain.internal.video;

import java.util.Map;
import java.util.Objects;
import java.util.Random;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Shape;

/** Clips that another model has embedded, by window. */
public record ClipVectors(Map<Integer, float[]> vectors) implements VideoSide {
    @Override
    public Shape shape() {
        return new Shape(vectors.values().iterator().next().length, 1);
    }

    @Override
    public void draw(int window, Random random, float[] into) {
        System.arraycopy(Objects.requireNonNull(vectors.get(window)), 0, into, 0, into.length);
    }

    @Override
    public Node encoder(Node clip) {
        return clip.standardised("video").then(new Layer.Dropout(0.2));
    }
}
