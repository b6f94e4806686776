package org.sagaimu.downstream.internal.neural;

import java.util.Arrays;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.downstream.internal.Classifier;
import org.sagaimu.downstream.internal.Softmax;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Session;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Shape;
import org.sagaimu.nn.internal.store.Safetensors;

/** A network with an output of logits. */
public record NeuralClassifier(Network network) implements Classifier {
    public static final String KIND = "network";

    /** Enough windows to keep all threads busy, and few enough for an engine that holds a whole batch in memory. */
    private static final int BATCH = 128;

    @Override
    public float[][] probabilities(Dataset data, int[] windows, Engine engine) {
        Shape shape = network.graph().output(Outputs.LOGITS).shape();
        float[][] logits = new float[BATCH][shape.size()];
        float[][] probabilities = new float[windows.length][];
        try (Session session = engine.open(network)) {
            for (int first = 0; first < windows.length; first += BATCH) {
                Batch batch =
                        new Windows(data, Arrays.copyOfRange(windows, first, Math.min(windows.length, first + BATCH)));
                session.predict(batch, Outputs.LOGITS, logits);
                for (int i = 0; i < batch.size(); i++) {
                    probabilities[first + i] = Softmax.meanOverSteps(logits[i], shape.features());
                }
            }
        }
        return probabilities;
    }

    @Override
    public String kind() {
        return KIND;
    }

    @Override
    public Safetensors store() {
        return Safetensors.of(network);
    }

    private record Windows(Dataset data, int[] windows) implements Batch {
        @Override
        public int size() {
            return windows.length;
        }

        @Override
        public void fill(int index, Example example) {
            data.copy(windows[index], example.input());
        }
    }
}
