package org.sagaimu.benchmarks;

import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.sagaimu.downstream.internal.head.GruHead;
import org.sagaimu.downstream.internal.hierarchy.Hierarchy;
import org.sagaimu.downstream.internal.hierarchy.HighLevel;
import org.sagaimu.downstream.internal.hierarchy.LowLevel;
import org.sagaimu.nn.internal.block.GraphTensor;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Operations;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Pooling;
import org.sagaimu.pretrain.internal.backbone.LimuBert;

/** The jobs that are timed, all but the last on LIMU-BERT. A training step is forward, backward and an Adam update. */
enum Workload {
    PRETRAIN("pretraining step", 32),
    FINETUNE("fine-tuning step", 32),
    INFERENCE("batch inference", 32),
    LATENCY("one window", 1),
    /** Thirty seconds at 50 Hz, without dropout, so that the contestants' losses can be compared. */
    EGOCHARM("EgoCHARM training step", 32);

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
            case FINETUNE, EGOCHARM -> List.of(new Term(OUTPUT, new Loss.CrossEntropy()));
            case INFERENCE, LATENCY -> List.of();
        };
    }

    /** The same weights for every contestant. */
    Network network() {
        if (this == EGOCHARM) {
            Hierarchy shape = new Hierarchy(
                    LowLevel.CNN_GRU, HighLevel.GRU, 50, 32, 16, 3, 3, 1, Pooling.MEAN, 128, 1, 0, 25_000);
            Graph encoder = Graph.of(
                    Outputs.EMBEDDING,
                    shape.low().encoder(Node.input(CHANNELS, shape.length()), shape, UnaryOperator.identity()));
            return Network.random(
                    Graph.of(OUTPUT, shape.classifier(encoder, 1500, 9).output(Outputs.LOGITS)), 0);
        }
        Node embedding = GraphTensor.encode(new LimuBert(), Node.input(CHANNELS, STEPS));
        Node output = this == PRETRAIN
                ? GraphTensor.node(new LimuBert()
                        .decode(GraphTensor.of(embedding), CHANNELS, STEPS)
                        .orElseThrow())
                : GraphTensor.classify(new GruHead(), embedding, CLASSES);
        return Network.random(Graph.of(OUTPUT, output), 0);
    }

    /** In the matrix products of one batch. Each product forward takes two more backward. */
    long multiplyAdds() {
        return Operations.multiplyAdds(network().graph()) * windows * (trains() ? 3 : 1);
    }
}
