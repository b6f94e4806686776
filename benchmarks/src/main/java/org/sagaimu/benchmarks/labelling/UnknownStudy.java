package org.sagaimu.benchmarks.labelling;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.ranking.NaturalRanking;
import org.sagaimu.api.internal.report.Reliabilities;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.downstream.internal.Classifier;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.TrainingSet;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.downstream.internal.model.UnknownDetector;
import org.sagaimu.downstream.internal.ridge.FeatureSpace;
import org.sagaimu.downstream.internal.ridge.Novelty;
import org.sagaimu.downstream.internal.training.Learner;
import org.sagaimu.downstream.internal.training.Scoring;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Calibration;
import org.sagaimu.pipeline.internal.Evaluation;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.Pipeline;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.Planner;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pretrain.internal.BackboneCache;

/** Unknown motion and calibration on one dataset, split by user. */
final class UnknownStudy {

    private static final int MAX_EMBEDDED = 10_000;

    private final Plan plan;
    private final Pipeline.Start start;
    private final Machine machine;
    private final Engine engine;
    private final FeatureSpace space;
    private final Labelled test;
    private final Map<String, Double> scores;

    /** Adds each figure to {@code scores} by its name, and skips those that it has. */
    UnknownStudy(Path file, Map<String, Double> scores, BackboneCache cache, Machine machine) {
        this.scores = scores;
        this.machine = machine;
        Settings settings = Overrides.NONE
                .withText(
                        "task = 'activity'\nsplit.by = 'user'\nwindow.sensors = ['acc', 'gyro']\nlabels.shots = 8\n"
                                + "timeline.decode = false\nlabels.equal_shares = true",
                        "the study")
                .resolve();
        Input input = Input.of(file);
        plan = Planner.prepare(input, input.read(settings, machine.progress()), settings);
        start = Pipeline.Start.cached(plan.setup(), cache, machine);
        engine = machine.engine(settings.engine());
        space = FeatureSpace.fit(
                Objects.requireNonNull(start.backbone()).network(),
                plan.setup().unlabelled().spread(MAX_EMBEDDED, new int[0]),
                engine);
        test = plan.evaluation().scored();
    }

    /** Calls {@code save} after each part. */
    void measure(Runnable save) {

        unknown(save);
        if (!scores.containsKey("false-alarms")) {
            calibration();
            save.run();
        }
    }

    private Predictions predict(Learner learner, Labelled labelled, int[] pool) {
        TrainingSet set = new TrainingSet(
                labelled, plan.training().windows(), pool, plan.training().heldOut());
        Classifier classifier =
                learner.fit(set, start.backbone(), null, machine).classifier();
        return new Scoring(test, plan.track())
                .predictions(
                        plan.track().classes(),
                        classifier.probabilities(test.samples(), test.data().length(), engine));
    }

    /** Each class is left out in turn. Its windows stay among the unlabelled ones, or else are kept from the score's fit. */
    private void unknown(Runnable save) {
        Novelty novelty = new Novelty(space, engine);
        TrainingSet all = plan.training();
        for (int label : Arrays.stream(test.labels())
                .distinct()
                .sorted()
                .filter(label -> !scores.containsKey("top " + label))
                .toArray()) {
            UnaryOperator<int[]> others = windows -> Arrays.stream(windows)
                    .filter(window -> plan.track().label(window) != label)
                    .toArray();
            Labelled labelled = Labelled.of(
                    all.data(), plan.track(), others.apply(all.labelled().windows()));
            scores.put(
                    "unknown " + label,
                    auroc(Novelty.scores(novelty.fit(labelled, all.windows()), test.samples(), engine), label));
            scores.put(
                    "unrecorded " + label,
                    auroc(
                            Novelty.scores(novelty.fit(labelled, others.apply(all.windows())), test.samples(), engine),
                            label));
            // Self-training on the class that is left out would make the classifier sure of it, and the baseline weak.
            float[][] probabilities =
                    predict(plan.learner(), labelled, others.apply(all.pool())).probabilities();
            scores.put(
                    "top " + label,
                    auroc(
                            Arrays.stream(probabilities)
                                    .mapToDouble(own -> -own[Vectors.argmax(own)])
                                    .toArray(),
                            label));
            save.run();
        }
    }

    /** The Mann-Whitney statistic. */
    private double auroc(double[] score, int label) {
        double[] ranks = new NaturalRanking().rank(score);
        DoubleSummaryStatistics own = IntStream.range(0, ranks.length)
                .filter(i -> test.labels()[i] == label)
                .mapToDouble(i -> ranks[i])
                .summaryStatistics();
        return (own.getAverage() - (own.getCount() + 1) / 2.0) / (ranks.length - own.getCount());
    }

    private void calibration() {
        Pipeline.Trained trained = Pipeline.train(plan, start, null, machine);
        Optional<Evaluation.Result> result = trained.score(machine);
        Calibration calibration = Calibration.of(trained, result, machine).orElseThrow();
        Reliabilities both = new Reliabilities(
                calibration.temperature(), result.orElseThrow().predictions());
        scores.put("error-before", both.before().error());
        scores.put("error-after", both.after().error());
        float[][] probabilities = calibration
                .model()
                .withUnknown(UnknownDetector.FALSE_ALARMS, "the model")
                .probabilities(test.samples(), engine);
        scores.put(
                "false-alarms",
                Arrays.stream(probabilities)
                        .mapToDouble(own -> UnknownDetector.score(own) > 0 ? 1 : 0)
                        .average()
                        .orElseThrow());
    }
}
