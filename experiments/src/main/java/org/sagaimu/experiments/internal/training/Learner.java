package org.sagaimu.experiments.internal.training;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.downstream.internal.Classifier;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.classical.Forest;
import org.sagaimu.downstream.internal.classical.MiniRocket;
import org.sagaimu.downstream.internal.model.Backbone;
import org.sagaimu.downstream.internal.model.InputRange;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.neural.Classification;
import org.sagaimu.downstream.internal.neural.Description;
import org.sagaimu.downstream.internal.neural.Head;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.downstream.internal.neural.SelfTraining;
import org.sagaimu.experiments.internal.settings.Settings;
import org.sagaimu.nn.internal.engine.Engine;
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
            case NETWORK ->
                finetune(
                        setup,
                        backbone == null ? Pretrainer.untrained(setup) : backbone.network(),
                        machine,
                        checkpoint);
        };
    }

    private static Learned finetune(Setup setup, Network encoder, Machine machine, @Nullable Path checkpoint) {
        Settings settings = setup.settings();
        Labelled labelled = setup.labelled();
        Network start = encoder;
        if (settings.finetune().selfTraining() || settings.finetune().head() == Head.SPECTRAL) {
            Engine engine = machine.engine(settings.engine());
            Description description =
                    new Description(encoder, setup.data(), setup.split().train(), settings.seed(), engine);
            start = description.network();
            if (settings.finetune().selfTraining()) {
                labelled = SelfTraining.extend(labelled, setup.split().train(), description, engine);
            }
        }
        Objective objective = objective(setup, labelled, encoder.graph());
        Checkpoint trained = new Stage("Fine-tuning", settings.finetune().schedule(), checkpoint)
                .run(objective, start.extendTo(objective.graph(), settings.seed()), settings, machine);
        return learned(setup, new NeuralClassifier(trained.network()), trained.losses());
    }

    static Objective objective(Setup setup, Labelled labelled, Graph encoder) {
        Settings.Finetuning settings = setup.settings().finetune();
        Graph graph = Classification.graph(encoder, settings.head(), labelled.classes());
        return new Classification(
                graph,
                labelled,
                setup.views(settings.views()),
                settings.freeze() ? 0 : settings.backbonePace(),
                settings.labelSmoothing());
    }

    private static Learned learned(Setup setup, Classifier classifier, List<Double> losses) {
        return new Learned(
                new Model(
                        setup.data().windowing(),
                        setup.track().classes(),
                        classifier,
                        InputRange.of(setup.data(), setup.split().train()),
                        setup.provenance()),
                losses);
    }
}
