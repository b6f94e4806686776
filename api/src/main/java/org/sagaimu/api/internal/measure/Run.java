package org.sagaimu.api.internal.measure;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.pipeline.BackboneCache;
import org.sagaimu.api.internal.pipeline.Leaks;
import org.sagaimu.api.internal.pipeline.Learner;
import org.sagaimu.api.internal.pipeline.Machine;
import org.sagaimu.api.internal.pipeline.Scoring;
import org.sagaimu.api.internal.pipeline.Setup;
import org.sagaimu.api.internal.pipeline.Teacher;
import org.sagaimu.downstream.internal.metrics.Metrics;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.downstream.internal.model.Backbone;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.nn.internal.engine.Engine;

/**
 * All that decides a measurement.
 *
 * @param pretraining the run whose backbone it uses
 * @param teacher a run whose model it learns from, if it is not given one as a file
 */
public record Run(Setup setup, Setup pretraining, @Nullable Setup teacher, Extras extras) {
    public static Run of(Setup setup) {
        return new Run(setup, setup, null, Extras.NONE);
    }

    /** The files in the cache that it reads or makes. */
    public List<Path> backbones(BackboneCache cache) {
        return Stream.concat(Stream.of(pretraining), Stream.ofNullable(teacher))
                .filter(run -> run.settings().pretrains())
                .map(cache::file)
                .distinct()
                .sorted()
                .toList();
    }

    /** Warnings of a teacher or a given backbone that has seen what is scored. */
    public List<String> leaks() {
        List<String> leaks = new ArrayList<>();
        Backbone backbone = setup.givenBackbone();
        if (backbone != null) {
            leaks.addAll(Leaks.throughBackbone(setup, backbone));
        }
        Teacher given = Teacher.of(setup);
        if (teacher != null) {
            leaks.addAll(Leaks.throughTeacher(setup, teacher));
        } else if (given != null) {
            leaks.addAll(Leaks.throughTeacher(setup, given));
        }
        return leaks;
    }

    public Measurement measure(BackboneCache cache, Machine machine) {
        long started = System.nanoTime();
        Teacher training = Teacher.of(setup);
        if (teacher != null) {
            training = Teacher.of(
                    Learner.learn(teacher, cache.backbone(teacher, machine), Teacher.of(teacher), machine, null)
                            .model(),
                    "teacher",
                    setup);
        }
        Model model = Learner.learn(setup, cache.backbone(pretraining, machine), training, machine, null)
                .model();
        Engine engine = machine.engine(setup.settings().engine());
        Predictions predictions = Scoring.predictions(model, setup.scored(), setup.track(), engine);
        Metrics scores = predictions.metrics();
        int values = model.classifier().store().tensors().values().stream()
                .mapToInt(tensor -> tensor.values().length)
                .sum();
        List<Measurement.Extra> further = extras.measure(setup, model, predictions, engine);
        return new Measurement(
                Measurement.FORMAT,
                setup.labelled().size(),
                0,
                scores.accuracy(),
                scores.macroF1(),
                scores.balancedAccuracy(),
                values,
                model.encode().length,
                (System.nanoTime() - started) / 1e9,
                model.levels(),
                further);
    }
}
