package org.sagaimu.pipeline.internal.measure;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.downstream.internal.metrics.Metrics;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.BackboneKey;
import org.sagaimu.pipeline.internal.Leaks;
import org.sagaimu.pipeline.internal.Pipeline;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.Setup;
import org.sagaimu.pretrain.internal.BackboneCache;

/**
 * All that decides a measurement.
 *
 * @param pretraining the run whose backbone it uses
 * @param teacher a run whose model it learns from, if it is not given one as a file
 */
public record Run(Plan plan, Setup pretraining, @Nullable Plan teacher, Extras extras) {
    /** A run with its own backbone and nothing further to measure. */
    public static Run of(Plan plan) {
        return new Run(plan, plan.setup(), null, Extras.NONE);
    }

    /** The files in the cache that it reads or makes. */
    public List<Path> backbones(BackboneCache cache) {
        return Stream.concat(Stream.of(pretraining), Stream.ofNullable(teacher).map(Plan::setup))
                .filter(setup -> setup.settings().pretrains())
                .map(setup -> cache.file(BackboneKey.of(setup)))
                .distinct()
                .sorted()
                .toList();
    }

    /** Warnings of a teacher or a given backbone that has seen what is scored. */
    public List<String> leaks() {
        return Stream.concat(
                        Leaks.throughFiles(plan).stream(),
                        Stream.ofNullable(teacher).flatMap(own -> Leaks.throughTeacher(plan, own).stream()))
                .toList();
    }

    /** Runs the pipeline, and keeps only the scores and sizes. */
    public Measurement measure(BackboneCache cache, Machine machine) {
        return machine.call(() -> {
            long started = System.nanoTime();
            Plan student = teacher == null
                    ? plan
                    : plan.withTeacher(
                            train(teacher, teacher.setup(), cache, machine).model(), "teacher");
            Pipeline.Trained trained = train(student, pretraining, cache, machine);
            Predictions predictions = trained.score(machine).orElseThrow().predictions();
            Metrics scores = predictions.metrics();
            Model model = trained.model();
            int values = model.classifier().store().tensors().values().stream()
                    .mapToInt(tensor -> tensor.values().length)
                    .sum();
            List<Measurement.Extra> further = new ArrayList<>(extras.measure(
                    plan, model, predictions, machine.engine(plan.settings().engine())));
            if (scores.timeline() != null) {
                scores.timeline()
                        .named()
                        .forEach(score -> further.add(new Measurement.Extra(score.name(), score.value())));
            }
            return new Measurement(
                    Measurement.FORMAT,
                    plan.labels(),
                    0,
                    scores.accuracy(),
                    scores.macroF1(),
                    scores.balancedAccuracy(),
                    values,
                    model.encode().length,
                    (System.nanoTime() - started) / 1e9,
                    model.levels(),
                    further);
        });
    }

    private static Pipeline.Trained train(Plan plan, Setup pretraining, BackboneCache cache, Machine machine) {
        return Pipeline.train(plan, Pipeline.Start.cached(pretraining, cache, machine), null, machine);
    }
}
