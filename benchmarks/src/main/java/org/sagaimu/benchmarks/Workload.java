package org.sagaimu.benchmarks;

import java.util.List;
import java.util.Locale;
import org.sagaimu.downstream.internal.neural.Head;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.pretrain.internal.LimuBert;

/** The jobs that are timed, all on LIMU-BERT. A training step is forward, backward and an Adam update. */
enum Workload {
    PRETRAIN("pretraining step", 32),
    FINETUNE("fine-tuning step", 32),
    INFERENCE("batch inference", 32),
    LATENCY("one window", 1);

    static final String OUTPUT = "output";
    static final double LEARNING_RATE = 1e-3;
    private static final int CHANNELS = 6;
    private static final int STEPS = 120;
    private static final int CLASSES = 6;

    private final String title;
    private final int windows;

    Workload(String title, int windows) {
        this.title = title;
        this.windows = windows;
    }

    String title() {
        return title;
    }

    String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The batch size that every time is scaled to. */
    int windows() {
        return windows;
    }

    boolean trains() {
        return !terms().isEmpty();
    }

    List<Term> terms() {
        return switch (this) {
            case PRETRAIN -> List.of(new Term(OUTPUT, new Loss.SquaredError()));
            case FINETUNE -> List.of(new Term(OUTPUT, new Loss.CrossEntropy()));
            case INFERENCE, LATENCY -> List.of();
        };
    }

    /** The same weights for every contestant. */
    Network network() {
        Node embedding = LimuBert.encoder(Node.input(CHANNELS, STEPS));
        Node output = this == PRETRAIN ? LimuBert.decoder(embedding, CHANNELS) : Head.GRU.logits(embedding, CLASSES);
        return Network.random(Graph.of(OUTPUT, output), 0);
    }

    /** In the matrix products of one batch. Each product forward takes two more backward. */
    long multiplyAdds() {
        long forward = network().graph().nodes().stream()
                .mapToLong(Workload::multiplyAdds)
                .sum();
        return forward * windows * (trains() ? 3 : 1);
    }

    private static long multiplyAdds(Node node) {
        long size = node.shape().size();
        if (node.layer() instanceof Layer.Linear) {
            return size * node.inputs().get(0).shape().features();
        } else if (node.layer() instanceof Layer.Gru) {
            return 3
                    * size
                    * (node.inputs().get(0).shape().features() + node.shape().features());
        } else if (node.layer() instanceof Layer.Attention) {
            return 2 * size * node.shape().steps();
        }
        return 0;
    }
}
