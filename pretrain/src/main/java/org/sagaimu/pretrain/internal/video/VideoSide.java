package org.sagaimu.pretrain.internal.video;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.sagaimu.core.internal.Seeds;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Shape;

/** What is known of each window's clip, and the network that summarises it. */
public sealed interface VideoSide permits Tubelets, ClipVectors {
    Shape shape();

    /** Writes the input of {@link #encoder} for a window. */
    void draw(int window, Random random, float[] into);

    /** Gives one vector. */
    Node encoder(Node clip);

    /** One input for each of the windows. */
    default List<float[]> inputs(int[] windows, long seed) {
        return Arrays.stream(windows)
                .mapToObj(window -> {
                    float[] input = new float[shape().size()];
                    draw(window, new Random(Seeds.derive(seed, window)), input);
                    return input;
                })
                .toList();
    }
}
