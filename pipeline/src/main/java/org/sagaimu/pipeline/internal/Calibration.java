package org.sagaimu.pipeline.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.CrossValidation;
import org.sagaimu.data.internal.Split;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.TrainingSet;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.model.UnknownDetector;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.downstream.internal.neural.Temperature;
import org.sagaimu.downstream.internal.ridge.FeatureSpace;
import org.sagaimu.downstream.internal.ridge.Novelty;
import org.sagaimu.downstream.internal.training.Scoring;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.train.Machine;

/**
 * A model whose probabilities and threshold for unknown motion were set from out-of-fold predictions of its own training
 * labels. No validation or test label is used.
 *
 * @param step says so, for the run's summary
 */
public record Calibration(Model model, Temperature temperature, String step) {
    private static final int FOLDS = 3;

    /** Further folds are not fitted once this many windows have been held out. */
    private static final int ENOUGH_WINDOWS = 200;

    private static final int MAX_EMBEDDED = 6000;
    private static final int MAX_SCORES = 1000;

    /** What each fold trains on, what it holds out, and the predictions for that. */
    private record Folds(
            CrossValidation.Unit unit, List<TrainingSet> training, List<Labelled> heldOut, Predictions predictions) {}

    /** Empty if the learner is not calibrated, or if the labels are too few to hold any out. */
    public static Optional<Calibration> of(
            Pipeline.Trained trained, Optional<Evaluation.Result> score, Machine machine) {
        Plan plan = trained.plan();
        if (!plan.learner().calibrates()) {
            return Optional.empty();
        }
        Optional<Folds> folds = plan.evaluation() instanceof CrossValidated scored
                ? score.map(result -> new Folds(
                        scored.folds().unit(),
                        scored.trainingSets(),
                        IntStream.range(0, scored.trainingSets().size())
                                .mapToObj(scored::scored)
                                .toList(),
                        result.predictions()))
                : withinTraining(trained, machine);
        return folds.map(
                found -> of(trained, found, machine.engine(plan.settings().engine())));
    }

    /** A run with a test part has no folds yet, so they are made of its training part. */
    private static Optional<Folds> withinTraining(Pipeline.Trained trained, Machine machine) {
        Plan plan = trained.plan();
        TrainingSet all = plan.training();
        CrossValidation folds = CrossValidation.of(
                all.data(),
                all.labelled().windows(),
                plan.track(),
                FOLDS,
                plan.settings().seed());
        List<TrainingSet> training = new ArrayList<>();
        List<Labelled> heldOut = new ArrayList<>();
        List<Predictions> predictions = new ArrayList<>();
        for (Split fold : folds.folds()) {
            if (heldOut.stream().mapToInt(Labelled::size).sum() < ENOUGH_WINDOWS) {
                machine.progress().note("Calibration: fold " + (training.size() + 1) + ".");
                UnaryOperator<int[]> kept = windows -> Arrays.stream(windows)
                        .filter(window -> Arrays.binarySearch(fold.train(), window) >= 0)
                        .toArray();
                TrainingSet set = new TrainingSet(
                        Labelled.of(
                                all.data(),
                                plan.track(),
                                kept.apply(all.labelled().windows())),
                        kept.apply(all.windows()),
                        kept.apply(all.pool()),
                        all.heldOut());
                Labelled scored = Labelled.of(all.data(), plan.track(), fold.test());
                training.add(set);
                heldOut.add(scored);
                predictions.add(new Scoring(scored, plan.track())
                        .predictions(
                                trained.refit(set, machine),
                                machine.engine(plan.settings().engine())));
            }
        }
        return predictions.isEmpty()
                ? Optional.empty()
                : Optional.of(new Folds(folds.unit(), training, heldOut, Predictions.join(predictions)));
    }

    private static Calibration of(Pipeline.Trained trained, Folds folds, Engine engine) {
        Temperature fitted = Temperature.fit(folds.predictions);
        // Folds inside one recording are too easy, so they may lower the model's confidence but never raise it.
        boolean sameRecordings =
                folds.unit == CrossValidation.Unit.STRETCHES || folds.unit == CrossValidation.Unit.HALVES;
        Temperature temperature = sameRecordings ? new Temperature(Math.max(1, fitted.value())) : fitted;
        Model model = trained.model();
        Network classifier = temperature.apply(model.network("the model"));
        Plan plan = trained.plan();
        TrainingSet all = plan.training();
        Novelty novelty = new Novelty(
                FeatureSpace.fit(
                        classifier,
                        plan.setup().corpus(all.data(), all.windows()).spread(MAX_EMBEDDED, new int[0]),
                        engine),
                engine);
        double[] scores = IntStream.range(0, folds.training.size())
                .boxed()
                .flatMapToDouble(fold -> Arrays.stream(Novelty.scores(
                        novelty.fit(
                                folds.training.get(fold).labelled(),
                                folds.training.get(fold).windows()),
                        Split.evenSample(folds.heldOut.get(fold).samples(), MAX_SCORES / folds.training.size()),
                        engine)))
                .toArray();
        UnknownDetector unknown = UnknownDetector.of(classifier, novelty.fit(all.labelled(), all.windows()), scores);
        return new Calibration(
                model.refitted(
                        new NeuralClassifier(classifier),
                        unknown,
                        model.decoder() == null ? null : model.decoder().tempered(temperature.value())),
                temperature,
                String.format(
                        Locale.ROOT,
                        "Calibration: a temperature of %.2f and the threshold for unknown motion, from %d windows in held-out %s.",
                        temperature.value(),
                        folds.predictions.labels().length,
                        folds.unit == CrossValidation.Unit.HALVES
                                ? "halves of stretches"
                                : folds.unit.name().toLowerCase(Locale.ROOT)));
    }
}
