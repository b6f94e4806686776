package org.sagaimu.api.internal.jobs;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sagaimu.core.internal.Randoms;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Background;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.LabelledInterval;
import org.sagaimu.data.internal.Segment;
import org.sagaimu.data.internal.wear.NonWear;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.downstream.internal.metrics.AuditScores;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.Leaks;
import org.sagaimu.pipeline.internal.TimedLabels;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.readers.internal.Datasets;

/** Estimates a model's accuracy and the classes' shares over all of the time in which a device was worn, from an audit. */
final class AuditJob {
    private static final int FOLDS = 5;

    /** Some moments, and the timeline of a model that has not learned from them. */
    private record Part(List<LabelledInterval> moments, PredictedTimeline timeline) {}

    private final Model model;
    private final Dataset data;
    private final Dataset worn;
    private final Settings settings;
    private final Machine machine;
    private final List<LabelledInterval> moments;

    /** The settings name the audit's table and its track. */
    AuditJob(Model model, Dataset data, Settings settings, Machine machine) {
        this.model = model;
        this.data = data;
        this.settings = settings;
        this.machine = machine;
        String task = settings.task().toLowerCase(Locale.ROOT);
        Dataset audit = Datasets.labelled(data, Path.of(settings.labels().audit()), task);
        List<String> known = data.summary().warnings();
        audit.summary().warnings().stream()
                .filter(warning -> warning.contains(settings.labels().audit()) && !known.contains(warning))
                .forEach(machine.progress()::warn);
        worn = NonWear.removed(data, "", settings.wear(), machine.progress()::note);
        Map<String, List<Segment>> segments = new HashMap<>();
        worn.recordings().forEach(recording -> segments.put(recording.name(), recording.segments()));
        moments = TimedLabels.apart(LabelledInterval.all(audit, task))
                .filter(moment -> segments.getOrDefault(moment.recording().name(), List.of()).stream()
                        .anyMatch(segment ->
                                moment.between(segment.startS(), segment.endS()).isPresent()))
                .toList();
        if (moments.isEmpty()) {
            throw new BadInputException(
                    settings.labels().audit(),
                    "no moment lies in the time in which a device was worn",
                    "Draw moments with saga suggest --random 60");
        }
    }

    /** {@code classifier} is the model's own, or its fixed-point form, which cannot be cross-fitted. */
    AuditScores run(Path modelFile, Input input, Function<List<float[]>, float[][]> classifier, boolean quantised) {
        Engine engine = machine.engine(settings.engine());
        CrossFitting crossFitting = Leaks.trainedOn(model.provenance(), data)
                ? new CrossFitting(modelFile, model, input, settings, machine)
                : null;
        Predicate<LabelledInterval> isLearned = crossFitting == null ? moment -> false : crossFitting.learned(data);
        List<LabelledInterval> learned =
                moments.stream().filter(isLearned).collect(Collectors.toCollection(ArrayList::new));
        List<LabelledInterval> unseen =
                moments.stream().filter(isLearned.negate()).toList();
        List<Part> parts = new ArrayList<>();
        if (crossFitting != null && !learned.isEmpty()) {
            if (quantised) {
                throw new BadInputException(
                        "--bits",
                        "the model learned from the audit's moments, and its fixed-point form cannot be fitted again without them",
                        "Leave it out, or draw another audit with another --seed");
            }
            Function<List<LabelledInterval>, Model> refit = crossFitting.refitting();
            Collections.shuffle(learned, Randoms.of(settings.seed(), "audit folds"));
            int folds = Math.min(FOLDS, learned.size());
            for (int fold = 0; fold < folds; fold++) {
                machine.progress().note("Cross-fitting the audit: fold " + (fold + 1) + " of " + folds + ".");
                List<LabelledInterval> heldOut =
                        learned.subList(fold * learned.size() / folds, (fold + 1) * learned.size() / folds);
                Model other = refit.apply(heldOut);
                parts.add(new Part(
                        heldOut,
                        new PredictedTimeline(other, windows -> other.probabilities(windows, engine), worn, engine)));
            }
        }
        if (!unseen.isEmpty()) {
            parts.add(new Part(unseen, new PredictedTimeline(model, classifier, worn, engine)));
        }
        return scores(parts, learned.size());
    }

    /** Each fit's shares of the time count for as many moments as it predicts. */
    private AuditScores scores(List<Part> parts, int crossFitted) {
        List<String> truth = parts.stream()
                .flatMap(part -> part.moments.stream())
                .map(moment -> spelling(moment.span().label()))
                .toList();
        List<String> names = Stream.concat(model.classes().stream(), truth.stream())
                .distinct()
                .toList();
        if (names.size() > model.classes().size()) {
            machine.progress()
                    .warn("The model does not know the audit's classes "
                            + names.subList(model.classes().size(), names.size())
                            + ", so their moments count as errors.");
        }
        return AuditScores.of(
                names,
                truth.stream().mapToInt(names::indexOf).toArray(),
                parts.stream()
                        .flatMap(part -> part.moments.stream().map(part.timeline::at))
                        .mapToInt(names::indexOf)
                        .toArray(),
                names.stream()
                        .mapToDouble(name -> parts.stream()
                                .mapToDouble(part -> part.timeline.share(name) * part.moments.size() / truth.size())
                                .sum())
                        .toArray(),
                crossFitted);
    }

    /** The model's name for a class that the audit writes in another case, or for the background. */
    private String spelling(String label) {
        String background = settings.timeline().background();
        BoutDecoder decoder = model.decoder();
        if (model.classes().contains(label)) {
            return label;
        } else if (LabelTrack.isNoneOfThese(label) || label.equalsIgnoreCase(background)) {
            return decoder != null && decoder.background() >= 0
                    ? model.classes().get(decoder.background())
                    : Background.among(model.classes(), background).orElse(label);
        }
        return model.classes().stream()
                .filter(label::equalsIgnoreCase)
                .findFirst()
                .orElse(label);
    }
}
