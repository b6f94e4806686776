package org.sagaimu.experiments.internal.training;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sagaimu.downstream.internal.Classifier;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.classical.Forest;
import org.sagaimu.downstream.internal.classical.MiniRocket;
import org.sagaimu.downstream.internal.model.Backbone;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.neural.Classification;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.experiments.internal.settings.Settings;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.train.Checkpoint;
import org.sagaimu.nn.internal.train.Objective;

/** Makes the model of a run, from its backbone and the labels that it may see. */
public final class Learner {
    /** A model, and the mean loss of each epoch that made it. */
    public record Learned(Model model, List<Double> losses) {}

    private Learner() {}

    public static Learned learn(Setup setup, @Nullable Backbone backbone, Machine machine, @Nullable Path checkpoint) {
        Settings settings = setup.settings();
        return switch (settings.classifier()) {
            case FOREST -> learned(setup, Forest.fit(setup.labelled(), settings.seed()), List.of());
            case MINIROCKET ->
                learned(setup, MiniRocket.fit(setup.labelled(), setup.split().train(), settings.seed()), List.of());
            case NETWORK -> {
                Network encoder = backbone == null ? Pretrainer.untrained(setup) : backbone.network();
                Objective objective = objective(setup, encoder.graph());
                Checkpoint trained = new Stage(
                                "Fine-tuning", settings.finetune().schedule(), checkpoint)
                        .run(objective, encoder.extendTo(objective.graph(), settings.seed()), settings, machine);
                yield learned(setup, new NeuralClassifier(trained.network()), trained.losses());
            }
        };
    }

    static Objective objective(Setup setup, Graph encoder) {
        Settings.Finetuning settings = setup.settings().finetune();
        Labelled labelled = setup.labelled();
        Graph graph = Classification.graph(encoder, settings.head(), labelled.classes());
        return new Classification(
                graph,
                labelled,
                setup.views(settings.views()),
                settings.freeze() ? encoder.parameterNames() : Set.of());
    }

    private static Learned learned(Setup setup, Classifier classifier, List<Double> losses) {
        return new Learned(
                new Model(setup.data().windowing(), setup.track().classes(), classifier, setup.provenance()), losses);
    }
}
