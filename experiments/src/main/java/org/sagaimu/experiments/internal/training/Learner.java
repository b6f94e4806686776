package org.sagaimu.experiments.internal.training;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.model.Backbone;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.neural.Classification;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.experiments.internal.settings.Settings;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.train.Checkpoint;

/** Makes the model of a run, from its backbone and the labels that it may see. */
public final class Learner {
    /** A model, and the mean loss of each epoch that made it. */
    public record Learned(Model model, List<Double> losses) {}

    private Learner() {}

    public static Learned learn(Setup setup, @Nullable Backbone backbone, Machine machine, @Nullable Path checkpoint) {
        Settings settings = setup.settings();
        Labelled labelled = setup.labelled();
        Network encoder = backbone == null ? untrained(setup) : backbone.network();
        Graph graph = Classification.graph(encoder.graph(), settings.finetune().head(), labelled.classes());
        Set<String> frozen = settings.finetune().freeze() ? encoder.graph().parameterNames() : Set.of();
        Checkpoint trained = new Stage("Fine-tuning", settings.finetune().schedule(), checkpoint)
                .run(
                        new Classification(graph, labelled, frozen),
                        encoder.extendTo(graph, settings.seed()),
                        settings,
                        machine);
        Model model = new Model(
                setup.data().windowing(),
                setup.track().classes(),
                new NeuralClassifier(trained.network()),
                setup.provenance());
        return new Learned(model, trained.losses());
    }

    private static Network untrained(Setup setup) {
        Node window = Node.input(setup.data().channels(), setup.data().length());
        return Network.random(
                Graph.of(
                        Outputs.EMBEDDING,
                        setup.settings().pretrain().backbone().encoder(window)),
                setup.settings().seed());
    }
}
