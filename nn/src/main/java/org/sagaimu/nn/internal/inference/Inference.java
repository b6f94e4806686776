package org.sagaimu.nn.internal.inference;

import java.util.Arrays;
import java.util.List;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Session;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Shape;

/** Runs a network on windows. */
public final class Inference {
    /** Enough windows to keep all threads busy, and few enough for an engine that holds a whole batch in memory. */
    private static final int BATCH = 128;

    private Inference() {}

    /** {@code [window][feature][time]}, with the last two flat. */
    public static float[][] outputs(Network network, String output, List<float[]> windows, Engine engine) {
        float[][] outputs =
                new float[windows.size()][network.graph().output(output).shape().size()];
        try (Session session = engine.open(network)) {
            for (int first = 0; first < windows.size(); first += BATCH) {
                int end = Math.min(windows.size(), first + BATCH);
                session.predict(
                        new Windows(windows.subList(first, end)), output, Arrays.copyOfRange(outputs, first, end));
            }
        }
        return outputs;
    }

    /** Throws {@link IllegalArgumentException} unless the network takes windows of this shape. */
    public static void requireInput(Network network, int channels, int length) {
        Shape input = network.graph().input();
        if (input.features() != channels || input.steps() != length) {
            throw new IllegalArgumentException("its network takes " + input.features() + " channels of " + input.steps()
                    + " samples, and its metadata says " + channels + " of " + length);
        }
    }

    private record Windows(List<float[]> windows) implements Batch {
        @Override
        public int size() {
            return windows.size();
        }

        @Override
        public void fill(int index, Example example) {
            System.arraycopy(windows.get(index), 0, example.input(), 0, example.input().length);
        }
    }
}
