package org.sagaimu.benchmarks;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.downstream.internal.head.GruHead;
import org.sagaimu.downstream.internal.hierarchy.Hierarchy;
import org.sagaimu.downstream.internal.hierarchy.HighLevel;
import org.sagaimu.downstream.internal.hierarchy.LowLevel;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.nn.internal.block.GraphTensor;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Pooling;
import org.sagaimu.nn.internal.train.Objective;
import org.sagaimu.pretrain.internal.backbone.LimuBert;

/** The jobs that are timed. The first four are on LIMU-BERT. A training step is forward, backward and an Adam update. */
enum Workload {
    PRETRAIN("pretraining step", 32),
    FINETUNE("fine-tuning step", 32),
    INFERENCE("batch inference", 32),
    LATENCY("one window in the engine", 1),
    /** Thirty seconds at 50 Hz, without dropout, so that the contestants' losses can be compared. */
    EGOCHARM("EgoCHARM training step", 32),
    /** Forty-eight pairs of views. */
    DEFAULT("default recipe's step", 96),
    /** From raw samples to a prediction of the default recipe's model, through the public classes. */
    PREDICTOR("one window through Predictor", 1);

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
        return this != INFERENCE && this != LATENCY && this != PREDICTOR;
    }

    Job job() {
        if (this == DEFAULT) {
            Objective objective = DefaultRecipe.pretraining();
            return new Job(
                    Network.random(objective.graph(), 0),
                    objective.terms(),
                    objective.frozen(),
                    size -> new DefaultRecipe.Examples(objective, size));
        }
        Network network = network();
        Loss loss = this == PRETRAIN ? new Loss.SquaredError() : new Loss.CrossEntropy();
        return new Job(
                network,
                trains() ? List.of(new Term(OUTPUT, loss)) : List.of(),
                Set.of(),
                size -> Windows.draw(this, network.graph(), size));
    }

    private Network network() {
        if (this == PREDICTOR) {
            Network model = Model.read(DefaultRecipe.MODEL).network(title);
            return Network.of(Graph.of(OUTPUT, model.graph().output(Outputs.LOGITS)), model.tensors());
        } else if (this == EGOCHARM) {
            Hierarchy shape = new Hierarchy(
                    LowLevel.CNN_GRU, HighLevel.GRU, 50, 32, 16, 3, 3, 1, Pooling.MEAN, 128, 1, 0, 25_000);
            Graph encoder = Graph.of(
                    Outputs.EMBEDDING,
                    shape.low().encoder(Node.input(CHANNELS, shape.length()), shape, UnaryOperator.identity()));
            return Network.random(
                    Graph.of(OUTPUT, shape.classifier(encoder, 1500, 9).output(Outputs.LOGITS)), 0);
        }
        Node embedding =
                GraphTensor.encode(new LimuBert(), Node.input(CHANNELS, STEPS), new Windowing(20, STEPS, List.of()));
        Node output = this == PRETRAIN
                ? GraphTensor.node(new LimuBert()
                        .decode(GraphTensor.of(embedding), CHANNELS, STEPS)
                        .orElseThrow())
                : GraphTensor.classify(new GruHead(), embedding, CLASSES);
        return Network.random(Graph.of(OUTPUT, output), 0);
    }
}
