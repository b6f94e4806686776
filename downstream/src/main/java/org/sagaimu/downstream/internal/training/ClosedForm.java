package org.sagaimu.downstream.internal.training;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.Split;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.TrainingSet;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.downstream.internal.ridge.DecodedPseudoLabels;
import org.sagaimu.downstream.internal.ridge.FeatureSpace;
import org.sagaimu.downstream.internal.ridge.LinearHead;
import org.sagaimu.downstream.internal.ridge.MaskedCopies;
import org.sagaimu.downstream.internal.ridge.PseudoLabels;
import org.sagaimu.downstream.internal.ridge.RawFeatures;
import org.sagaimu.downstream.internal.ridge.RidgeHead;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.train.Checkpoint;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.nn.internal.train.StepTimer;
import org.sagaimu.pretrain.internal.PretrainedBackbone;

/**
 * Fits a {@link RidgeHead} on a frozen encoder and the handcrafted features. With many labels, the whole network is then
 * fine-tuned from there (Kumar et al. 2022).
 *
 * @param tuning gives the options, the encoder and the teacher, and does that fine-tuning
 * @param head says how to fit, and how long fine-tuning is
 * @param labeller gives the pseudo-labels
 * @param usesEncoder false for the baseline that has the handcrafted features alone
 */
public record ClosedForm(FineTuning tuning, LinearHead head, PseudoLabeller labeller, boolean usesEncoder)
        implements Learner {
    /** Beside pseudo-labels, the labels together weigh at least this much. */
    private static final double MIN_LABEL_WEIGHT = 60;

    private static final int MAX_TARGETS = 20_000;

    /** With fewer labels a class, fine-tuning overfits. */
    private static final int LABELS_PER_CLASS_TO_FINE_TUNE = 100;

    /** The same bound for labelled intervals, whose windows overlap and may be short. */
    private static final double SECONDS_PER_CLASS_TO_FINE_TUNE = 600;

    @Override
    public Fit fit(TrainingSet set, @Nullable PretrainedBackbone backbone, @Nullable Path checkpoint, Machine machine) {
        Engine engine = machine.engine(tuning.engine());
        List<String> steps = new ArrayList<>();
        FeatureSpace space = new FeatureSpace(features(set, backbone, engine), head);
        List<PseudoLabels.Label> pseudoLabels = selfTrains(set) ? labeller.labels(set, space, head, engine) : List.of();
        if (tuning.options().selfTraining()) {
            steps.add(PseudoLabeller.step(skipReason(set), pseudoLabels.size()));
        }
        Targets targets = tuning.targets(set, set.labelled(), engine, steps);
        Network network = space.classifier(ridge(targets, pseudoLabels, space, head, engine));
        steps.add("Fitting: a ridge head on " + (usesEncoder ? "the embedding and " : "")
                + "handcrafted features, with " + set.labelled().size() + " labelled windows.");
        if (!fineTunes(set)) {
            return new Fit(new NeuralClassifier(network), List.of(), steps);
        }
        Checkpoint trained = passes().train(set, targets, network, checkpoint, machine);
        steps.add("Fine-tuning: " + passes().options().schedule().steps(targets.windows().length) + " steps.");
        return new Fit(new NeuralClassifier(trained.network()), trained.losses(), steps);
    }

    /** What the head reads. */
    RawFeatures features(TrainingSet set, @Nullable PretrainedBackbone backbone, Engine engine) {
        return labeller.features(set, usesEncoder ? tuning.encoder(set, backbone, engine) : null, engine);
    }

    @Override
    public boolean selfTrains(TrainingSet set) {
        return tuning.options().selfTraining() && skipReason(set).isEmpty();
    }

    private Optional<String> skipReason(TrainingSet set) {
        return tuning.teacher() == null ? labeller.skipReason(set) : Optional.of(FineTuning.TEACHER_LABELS);
    }

    /** Fits the targets and the pseudo-labels together. */
    RidgeHead ridge(
            Targets targets,
            List<PseudoLabels.Label> pseudoLabels,
            FeatureSpace space,
            LinearHead options,
            Engine engine) {
        double weight = pseudoLabels.isEmpty() ? 1 : labelWeight(targets.windows().length);
        int[] chosen =
                Split.evenSample(IntStream.range(0, targets.windows().length).toArray(), MAX_TARGETS);
        List<RidgeHead.Sample> samples = new ArrayList<>(samples(targets, chosen, weight, space, engine));
        pseudoLabels.forEach(label -> samples.add(new RidgeHead.Sample(
                space.rows()[label.row()], label.probabilities(), options.pseudoLabelWeight() * label.weight())));
        int[] windows = IntStream.concat(
                        Arrays.stream(chosen).map(i -> targets.windows()[i]),
                        pseudoLabels.stream().mapToInt(label -> space.corpus().windows()[label.row()]))
                .toArray();
        return RidgeHead.fit(
                MaskedCopies.added(samples, windows, maskedShare(), space, engine),
                (labeller.decoder() == null ? 1 : DecodedPseudoLabels.PENALTY_FACTOR) * options.penalty());
    }

    /** The weight of each of so many labels, beside pseudo-labels. */
    static double labelWeight(int labels) {
        return Math.max(1, MIN_LABEL_WEIGHT / labels);
    }

    /** The share of the head's weight that masked copies have. */
    public double maskedShare() {
        return tuning.options().views().masked();
    }

    /** The sum of a target is its weight, as in fine-tuning. */
    private static List<RidgeHead.Sample> samples(
            Targets targets, int[] chosen, double weight, FeatureSpace space, Engine engine) {
        float[][] vectors = space.vectors(
                Arrays.stream(chosen).map(i -> targets.windows()[i]).toArray(), engine);
        return IntStream.range(0, chosen.length)
                .mapToObj(i -> {
                    float[] target = targets.probabilities()[chosen[i]];
                    double sum = IntStream.range(0, target.length)
                            .mapToDouble(c -> target[c])
                            .sum();
                    return new RidgeHead.Sample(vectors[i], Vectors.scaled((float) (1 / sum), target), weight * sum);
                })
                .toList();
    }

    private FineTuning passes() {
        FinetuneOptions options = tuning.options().inPasses(head.epochs(), head.learningRate());
        return new FineTuning(
                options, tuning.architecture(), tuning.untrained(), tuning.teacher(), tuning.seed(), tuning.engine());
    }

    private boolean fineTunes(TrainingSet set) {
        Labelled labelled = set.labelled();
        boolean enough = labeller.decoder() == null
                ? labelled.size() >= LABELS_PER_CLASS_TO_FINE_TUNE * labelled.classes()
                : PseudoLabeller.labelledTime(labelled) * set.data().windowing().strideS()
                        >= SECONDS_PER_CLASS_TO_FINE_TUNE * labelled.classes();
        return usesEncoder && head.epochs() > 0 && enough;
    }

    @Override
    public void requireRunnable(TrainingSet set, @Nullable PretrainedBackbone given) {
        if (usesEncoder) {
            tuning.requireRunnable(set, given);
        }
    }

    @Override
    public boolean calibrates() {
        return true;
    }

    @Override
    public double seconds(TrainingSet set, StepTimer timer) {
        return fineTunes(set) ? passes().seconds(set, timer) : 0;
    }
}
