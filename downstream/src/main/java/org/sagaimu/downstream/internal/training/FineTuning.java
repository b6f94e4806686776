package org.sagaimu.downstream.internal.training;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Split;
import org.sagaimu.downstream.internal.Architecture;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.TrainingSet;
import org.sagaimu.downstream.internal.neural.Classification;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.downstream.internal.neural.SelfTraining;
import org.sagaimu.downstream.internal.neural.SpectralFeatures;
import org.sagaimu.masking.internal.Augmentation;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.inference.Standardisation;
import org.sagaimu.nn.internal.train.Checkpoint;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.nn.internal.train.Objective;
import org.sagaimu.nn.internal.train.Stage;
import org.sagaimu.nn.internal.train.StepTimer;
import org.sagaimu.nn.internal.train.Trainer;
import org.sagaimu.pretrain.internal.PretrainedBackbone;
import org.sagaimu.pretrain.internal.task.Corpus;

/**
 * Trains a network on the labels, starting from a pretrained backbone if there is one.
 *
 * @param untrained builds the backbone where none was pretrained
 */
public record FineTuning(
        FinetuneOptions options,
        Architecture architecture,
        UnaryOperator<Node> untrained,
        @Nullable Teacher teacher,
        long seed,
        String engine)
        implements Learner {
    /** Why a run with a teacher does not self-train. */
    static final String TEACHER_LABELS = "the teacher labels those windows";

    private static final int MAX_SAMPLED = 500;

    @Override
    public Fit fit(TrainingSet set, @Nullable PretrainedBackbone backbone, @Nullable Path checkpoint, Machine machine) {
        Engine started = machine.engine(engine);
        List<String> steps = new ArrayList<>();
        Network encoder = encoder(set, backbone, started);
        Graph classifier = classifier(set, encoder.graph());
        Optional<String> skipReason = selfTrainingSkipReason(set);
        boolean selfTrains = options.selfTraining() && skipReason.isEmpty();
        Labelled labelled = set.labelled();
        Network start = encoder;
        if (selfTrains || SpectralFeatures.arePartOf(classifier)) {
            SpectralFeatures features = new SpectralFeatures(encoder, set.data(), set.pool(), seed, started);
            start = features.network();
            labelled = selfTrains ? SelfTraining.extend(labelled, set.pool(), features, started) : labelled;
        }
        if (options.selfTraining()) {
            long pseudoLabels = Arrays.stream(labelled.windows()).distinct().count()
                    - set.labelled().size();
            steps.add(PseudoLabeller.step(skipReason, pseudoLabels));
        }
        Targets targets = targets(set, labelled, started, steps);
        Checkpoint trained = train(set, targets, start.extendTo(classifier, seed), checkpoint, machine);
        steps.add((backbone == null ? "Training from scratch: " : "Fine-tuning: ")
                + options.schedule().steps(targets.windows().length) + " steps, with "
                + set.labelled().size() + " labelled windows" + (options.freeze() ? " and the encoder frozen." : "."));
        return new Fit(new NeuralClassifier(trained.network(), architecture.hierarchical()), trained.losses(), steps);
    }

    /** The targets of the labels and, if there is a teacher, of the unlabelled windows. That adds to the {@code steps}. */
    Targets targets(TrainingSet set, Labelled labelled, Engine started, List<String> steps) {
        Targets targets = Targets.of(labelled, options);
        if (teacher != null) {
            targets = teacher.extend(targets, set, started);
            steps.add("Distillation: the teacher's predictions for " + (targets.windows().length - labelled.size())
                    + " unlabelled windows.");
        }
        return targets;
    }

    /** A run that keeps its best epoch writes no checkpoint, since that would hold the last epoch alone. */
    Checkpoint train(TrainingSet set, Targets targets, Network start, @Nullable Path checkpoint, Machine machine) {
        Engine started = machine.engine(engine);
        Trainer trainer = Stage.FINE_TUNING.trainer(started, options.schedule(), seed);
        Objective objective = objective(set, targets, start.graph());
        Network first = Network.of(objective.graph(), start.tensors());
        BestEpoch best = set.validation() == null ? null : new BestEpoch(set.validation(), started);
        Checkpoint last = best == null
                ? Stage.FINE_TUNING.run(trainer, objective, first, checkpoint, machine.progress())
                : Stage.FINE_TUNING.run(trainer, objective, first, null, machine.progress(), best);
        Network kept = best == null ? last.network() : best.network();
        return new Checkpoint(
                Network.of(start.graph(), kept.tensors()), last.optimizer(), last.losses(), last.curves());
    }

    private Optional<String> selfTrainingSkipReason(TrainingSet set) {
        if (teacher != null) {
            return Optional.of(TEACHER_LABELS);
        } else if (architecture.hierarchical()) {
            return Optional.of("the model is hierarchical");
        }
        return SelfTraining.skipReason(set.labelled(), set.pool());
    }

    @Override
    public void requireRunnable(TrainingSet set, @Nullable PretrainedBackbone given) {
        classifier(set, encoderGraph(set.data(), given));
    }

    @Override
    public double seconds(TrainingSet set, StepTimer timer) {
        Objective objective =
                objective(set, Targets.of(set.labelled(), options), classifier(set, encoderGraph(set.data(), null)));
        return timer.seconds(objective, options.schedule(), engine);
    }

    private Objective objective(TrainingSet set, Targets targets, Graph classifier) {
        Augmentation augmentation = new Augmentation(set.data(), set.windows(), options.views());
        return new Classification(
                Classification.trainable(classifier),
                (item, random, into) -> augmentation.draw(targets.windows()[item], random, into),
                targets.probabilities(),
                options.freeze() ? 0 : options.backbonePace());
    }

    /** The encoder that training starts from. An untrained one is standardised on the training part. */
    Network encoder(TrainingSet set, @Nullable PretrainedBackbone backbone, Engine started) {
        Graph graph = encoderGraph(set.data(), backbone);
        if (backbone != null) {
            return backbone.network().extendTo(graph, seed);
        }
        Corpus inputs =
                architecture.encoderInputs(new Corpus(set.data(), Split.evenSample(set.windows(), MAX_SAMPLED), ""));
        return Standardisation.fit(Network.random(graph, seed), inputs.sample(), started);
    }

    private Graph encoderGraph(Dataset data, @Nullable PretrainedBackbone backbone) {
        UnaryOperator<Node> encode = backbone == null
                ? untrained
                : window -> new Graph(backbone.network()
                                .graph()
                                .upTo(Outputs.EMBEDDING)
                                .on(window))
                        .onlyOutput();
        return built("pretrain.backbone", () -> architecture.encoder(data, encode));
    }

    private Graph classifier(TrainingSet set, Graph encoder) {
        return built(
                "finetune.head",
                () -> architecture.classifier(
                        encoder, set.data().length(), set.labelled().classes()));
    }

    /** Turns a layer's complaint about its shape into a refusal. */
    private static Graph built(String setting, Supplier<Graph> network) {
        try {
            return network.get();
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    setting,
                    String.valueOf(e.getMessage()),
                    "Choose another one or another window.length, or correct the plug-in");
        }
    }
}
