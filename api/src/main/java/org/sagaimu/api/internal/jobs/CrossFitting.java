package org.sagaimu.api.internal.jobs;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.LabelledInterval;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.TrainingSet;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.Pipeline;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.Planner;
import org.sagaimu.pipeline.internal.migration.Migrations;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.text.Toml;
import org.sagaimu.readers.internal.Datasets;

/**
 * Repeats a model's training without some of the audit's moments, so that those are predicted by a fit that has not seen
 * them. The model's provenance has its settings, and those name its label tables.
 */
final class CrossFitting {
    private static final String AUDIT = "labels.audit";

    private final Path modelFile;
    private final Input input;
    private final Settings given;
    private final Settings stored;
    private final Machine machine;

    /** The {@code given} settings say how to read the recordings, and their tables stand in for any that have moved. */
    CrossFitting(Path modelFile, Model model, Input input, Settings given, Machine machine) {
        this.modelFile = modelFile;
        this.input = input;
        this.given = given;
        this.machine = machine;
        String place = modelFile.toString();
        Map<String, JsonNode> values = Migrations.upgrade(
                Toml.flatten(Toml.parse(place, model.provenance().settings())));
        given.values().forEach((key, value) -> {
            if (key.equals("engine") || (key.startsWith("data.") && !key.equals("data.purity"))) {
                values.put(key, value);
            }
        });
        Settings settings =
                Overrides.of(given.registry().plugins()).withAll(values, place).resolve();
        for (String key : List.of(AUDIT, "labels.file")) {
            if (!Files.exists(Path.of(settings.text(key))) && !given.text(key).isEmpty()) {
                settings = settings.with(key, given.text(key));
            }
        }
        stored = settings;
    }

    /**
     * Tells the moments that were rows of the model's tables. One that merely fell into a longer labelled interval is
     * not among them: it is a fair sample of recordings that the model has partly seen.
     */
    Predicate<LabelledInterval> learned(Dataset data) {
        List<LabelledInterval> audited = intervals(data, stored.labels().audit());
        List<LabelledInterval> labelled = intervals(data, stored.labels().file());
        List<LabelledInterval> rows = intervals(data, given.labels().audit());
        List<LabelledInterval> copied = labelled.stream()
                .filter(interval -> rows.stream().anyMatch(interval::coincides))
                .toList();
        return moment -> Stream.concat(audited.stream(), copied.stream())
                .anyMatch(other ->
                        other.segmentNumber() == moment.segmentNumber() && holdsMiddle(other.span(), moment.span()));
    }

    private static boolean holdsMiddle(LabelSpan outer, LabelSpan inner) {
        double middleS = (inner.startS() + inner.endS()) / 2;
        return outer.startS() <= middleS && middleS < outer.endS();
    }

    private List<LabelledInterval> intervals(Dataset data, String table) {
        String task = given.task().toLowerCase(Locale.ROOT);
        try {
            return table.isEmpty()
                    ? List.of()
                    : LabelledInterval.all(Datasets.labelled(data, Path.of(table), task), task);
        } catch (BadInputException unreadable) {
            machine.progress()
                    .warn("The model learned from " + table
                            + ", which cannot be compared with the audit. If it has any of"
                            + " the audit's moments, the estimates are too good. " + unreadable.getMessage());
            return List.of();
        }
    }

    /** Plans the training again, and returns what fits a model without some moments. */
    Function<List<LabelledInterval>, Model> refitting() {
        Path backbone = modelFile.resolveSibling(OutputFolder.BACKBONE);
        Settings settings = modelFile.endsWith(OutputFolder.MODEL) && Files.exists(backbone)
                ? stored.with("pretrain.file", backbone.toString())
                : stored;
        Plan plan;
        try {
            plan = Planner.prepare(input, input.read(settings, Progress.silent()), settings);
        } catch (BadInputException refused) {
            throw new BadInputException(
                    modelFile.toString(),
                    "it learned from the audit's moments, and cannot be fitted again without them ("
                            + refused.getMessage() + ")",
                    "Give the recordings and the --labels that it was trained on, or draw another audit with another --seed");
        }
        Pipeline.Start start = new Pipeline.Start(SharedBackbones.backbone(plan.setup(), machine), Optional.empty());
        Machine quiet = new Machine(machine.threads(), Progress.silent());
        return moments ->
                Pipeline.train(without(plan, moments), start, null, quiet).model();
    }

    /** Drops the labelled windows that are centred in one of the moments. */
    private static Plan without(Plan plan, List<LabelledInterval> moments) {
        TrainingSet all = plan.training();
        Dataset data = all.data();
        UnaryOperator<int[]> kept = windows -> Arrays.stream(windows)
                .filter(window -> !data.isAppended(window)
                        || moments.stream().noneMatch(moment -> isCutFrom(data, window, moment)))
                .toArray();
        TrainingSet rest = new TrainingSet(
                Labelled.of(data, plan.track(), kept.apply(all.labelled().windows())),
                kept.apply(all.windows()),
                kept.apply(all.pool()),
                all.heldOut(),
                all.validation());
        return new Plan(
                plan.setup(), plan.track(), rest, plan.evaluation(), plan.teacher(), plan.warnings(), plan.timed());
    }

    /** A window at the end of a segment cannot be centred, and counts if it reaches the moment. */
    private static boolean isCutFrom(Dataset data, int window, LabelledInterval moment) {
        LabelSpan span = moment.span();
        double startS = data.startS(window);
        double endS = startS + data.durationS(window);
        double slackS = 2 / data.windowing().rateHz();
        boolean atEnd = startS < moment.segment().startS() + slackS
                || endS > moment.segment().endS() - slackS;
        double reachS = atEnd ? (endS - startS) / 2 : slackS;
        return data.recordingName(window).equals(moment.recording().name())
                && (startS + endS) / 2 > span.startS() - reachS
                && (startS + endS) / 2 < span.endS() + reachS;
    }
}
