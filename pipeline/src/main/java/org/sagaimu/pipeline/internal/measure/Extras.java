package org.sagaimu.pipeline.internal.measure;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.SplitBy;
import org.sagaimu.data.internal.TimeIndex;
import org.sagaimu.deploy.internal.fixed.FixedPoint;
import org.sagaimu.deploy.internal.fixed.Precision;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.downstream.internal.metrics.Ranking;
import org.sagaimu.downstream.internal.model.Encoder;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.downstream.internal.training.Probing;
import org.sagaimu.downstream.internal.training.Scoring;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.Setup;
import org.sagaimu.pipeline.internal.settings.ClassifierKind;

/**
 * What to measure of a network beside its scores.
 *
 * @param probe a label track to probe its encoder on, or empty
 * @param bits the fixed-point forms to score it in
 */
public record Extras(String probe, List<Precision> bits) implements Serializable {
    public static final Extras NONE = new Extras("", List.of());

    /** Refuses a probe that cannot be made, before anything is trained. */
    public void requireMeasurable(Setup setup) {
        if (!equals(NONE) && setup.splitsBy(SplitBy.NONE)) {
            throw new BadInputException(
                    "--split none",
                    "probes and fixed point are scored on a part that is held out",
                    "Choose another split.by, or leave out probe and bits");
        } else if (!probe.isEmpty()) {
            setup.data().task(probe);
            setup.data().requireOneClockEach();
        }
    }

    List<Measurement.Extra> measure(Plan plan, Model model, Predictions predictions, Engine engine) {
        Setup setup = plan.setup();
        List<Measurement.Extra> extras = new ArrayList<>();
        long seed = setup.settings().seed();
        if (setup.settings().classifier() == ClassifierKind.PROTOTYPES) {
            Ranking.bootstrap(predictions, seed)
                    .forEach(score -> extras.add(new Measurement.Extra(
                            "Zero-shot " + score.name() + ", over five 80% bootstraps", score.mean())));
        }
        if (model.classifier() instanceof NeuralClassifier neural) {
            if (!probe.isEmpty()) {
                extras.addAll(probe(plan, Encoder.of(model, "probe").lowLevel(), engine));
            }
            for (Precision precision : FixedPoint.supports(neural.network().graph()) ? bits : List.<Precision>of()) {
                FixedPoint fixed = FixedPoint.calibrate(
                        neural.network(),
                        precision,
                        setup.data().windows(setup.split().train()),
                        engine);
                Predictions simulated = new Scoring(plan.evaluation().scored(), plan.track())
                        .predictions(model, fixed::probabilities, engine);
                extras.add(new Measurement.Extra(
                        "Accuracy in " + precision.title(), simulated.metrics().accuracy()));
            }
        }
        return extras;
    }

    /** Fitted inside the run's training windows and scored inside its scored ones, which the encoder has not seen. */
    private List<Measurement.Extra> probe(Plan plan, Encoder encoder, Engine engine) {
        Setup setup = plan.setup();
        Dataset data = setup.cutAs(encoder.windowing());
        LabelTrack track = data.track(probe);
        Labelled training = Labelled.of(
                data, track, new TimeIndex(setup.data(), setup.split().train()).select(data));
        Labelled scored = Labelled.of(
                data,
                track,
                new TimeIndex(setup.data(), plan.evaluation().scored().windows()).select(data));
        if (training.size() == 0 || scored.size() == 0) {
            throw new BadInputException(
                    "probe", "the track " + probe + " labels no window of one of the parts", "Probe another track");
        }
        long seed = setup.settings().seed();
        ToDoubleFunction<Encoder> score = own -> new Probing(own, data, track, engine)
                .predictions(training, scored, seed)
                .metrics()
                .macroF1();
        return List.of(
                new Measurement.Extra("Macro-F1 of the probe on " + probe, score.applyAsDouble(encoder)),
                new Measurement.Extra(
                        "Macro-F1 of that probe on an untrained encoder",
                        score.applyAsDouble(encoder.untrained(seed))));
    }
}
