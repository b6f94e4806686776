package org.sagaimu.api.internal.pipeline;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.settings.Settings;
import org.sagaimu.downstream.internal.Classifier;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.classical.Forest;
import org.sagaimu.downstream.internal.classical.MiniRocket;
import org.sagaimu.downstream.internal.classical.Svm;
import org.sagaimu.downstream.internal.model.Backbone;
import org.sagaimu.downstream.internal.model.InputRange;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.neural.Classification;
import org.sagaimu.downstream.internal.neural.Head;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.downstream.internal.neural.SelfTraining;
import org.sagaimu.downstream.internal.neural.SpectralFeatures;
import org.sagaimu.masking.internal.Augmentation;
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

    public static Learned learn(
            Setup setup,
            @Nullable Backbone backbone,
            @Nullable Teacher teacher,
            Machine machine,
            @Nullable Path checkpoint) {
        Settings settings = setup.settings();
        long seed = settings.seed();
        return switch (settings.classifier()) {
            case FOREST -> learned(setup, Forest.fit(setup.labelled(), Forest.KIND, seed), List.of());
            case CHARM_FOREST -> learned(setup, Forest.fit(setup.labelled(), Forest.CHARM_KIND, seed), List.of());
            case MINIROCKET ->
                learned(setup, MiniRocket.fit(setup.labelled(), setup.split().train(), seed), List.of());
            case SVM -> learned(setup, Svm.fit(setup.labelled(), setup.split().train(), seed), List.of());
            case PROTOTYPES -> learned(setup, CrossModal.zeroShot(setup, backbone, machine), List.of());
            case NETWORK -> finetune(setup, backbone, teacher, machine, checkpoint);
        };
    }

    private static Learned finetune(
            Setup setup,
            @Nullable Backbone backbone,
            @Nullable Teacher teacher,
            Machine machine,
            @Nullable Path checkpoint) {
        Settings settings = setup.settings();
        Engine engine = machine.engine(settings.engine());
        Labelled labelled = setup.labelled();
        Network encoder = Networks.start(setup, backbone, engine);
        Network start = encoder;
        boolean selfTrains = settings.finetune().selfTraining() && teacher == null;
        if (!settings.hierarchy().used() && (selfTrains || settings.finetune().head() == Head.SPECTRAL)) {
            SpectralFeatures description =
                    new SpectralFeatures(encoder, setup.data(), setup.teachable(), settings.seed(), engine);
            start = description.network();
            if (selfTrains) {
                labelled = SelfTraining.extend(labelled, setup.teachable(), description, engine);
            }
        }
        Targets lessons = Targets.of(labelled, settings.finetune());
        Objective objective =
                objective(setup, teacher == null ? lessons : teacher.extend(lessons, setup, engine), encoder.graph());
        Checkpoint trained = new Stage("Fine-tuning", settings.finetune().schedule(), settings.seed(), checkpoint)
                .run(objective, start.extendTo(objective.graph(), settings.seed()), engine, machine.progress());
        return learned(setup, new NeuralClassifier(trained.network()), trained.losses());
    }

    static Objective objective(Setup setup, Targets lessons, Graph encoder) {
        Settings.Finetuning settings = setup.settings().finetune();
        Augmentation views = new Augmentation(setup.data(), setup.split().train(), settings.views());
        return new Classification(
                Networks.classifier(setup, encoder, setup.track().classes().size()),
                (item, random, into) -> views.draw(lessons.windows()[item], random, into),
                lessons.targets(),
                settings.freeze() ? 0 : settings.backbonePace());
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
