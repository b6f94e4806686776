package org.sagaimu.pipeline.internal.tuning;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.downstream.internal.hierarchy.LowLevel;
import org.sagaimu.downstream.internal.training.ClosedForm;
import org.sagaimu.nn.internal.train.LearningRateSchedule;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.settings.Aliases;
import org.sagaimu.pipeline.internal.settings.Presets;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.settings.Spelling;
import org.sagaimu.pipeline.internal.text.Toml;
import org.sagaimu.pretrain.internal.task.MaskedReconstruction;
import org.sagaimu.search.internal.Dimension;
import org.sagaimu.search.internal.Sampler;
import org.sagaimu.search.internal.Study;

/**
 * What to search and for how long.
 *
 * @param vary ordinary settings to search beside the weights: {@code KEY=LOW..HIGH}, {@code KEY=log:LOW..HIGH} or {@code
 *     KEY=a,b,c}
 * @param random whether the trials are drawn without a model, as a baseline for the search
 */
public record SearchPlan(Study.Limits limits, int parallel, List<String> vary, boolean random) {
    private static final Pattern RANGE = Pattern.compile("(log:)?(.+?)\\.\\.(.+)");

    /** The settings that decide the data, the labels or the weights, or that name a file. All others can be searched. */
    private static final Pattern FIXED = Pattern.compile(
            "\\w+|(data|wear|window|split|labels|video|pretrain\\.weights)\\..*|pretrain\\.file|finetune\\.teacher|hierarchy\\.budget");

    /** What the contrasts learn to ignore. The right amount depends on the data and the task, as the weights do. */
    private static final List<String> INVARIANCES = List.of(
            "pretrain.views.rotation_degrees=0..45", "pretrain.views.mirror=0..0.5", "pretrain.neighbours=0..0.6");

    private static final String COVERAGE = "pretrain.masks.coverage=0.05..0.6";

    public SearchPlan {
        if (limits.trials() < 1 || parallel < 1 || !(limits.seconds() > 0) || !(limits.tolerance() >= 0)) {
            throw new BadInputException(
                    "search",
                    "the budget, the minutes or the number of parallel trials is not above zero, or the tolerance is below it",
                    "Correct that flag");
        }
    }

    /** One trial at a time, with no other limit. */
    public static SearchPlan ofTrials(int budget, boolean random) {
        return new SearchPlan(new Study.Limits(budget, Double.POSITIVE_INFINITY, 0), 1, List.of(), random);
    }

    /**
     * The fullest kind that suits a run, up to {@code limit}. A frozen embedding can only rank trials that
     * differ in their pretraining alone, under a closed-form head. The head's own trials know nothing of a teacher.
     */
    public SearchKind kind(Plan run, SearchKind limit) {
        Settings settings = run.settings();
        if (!(run.classifierLearner() instanceof ClosedForm)
                || settings.architecture().hierarchical()
                || !vary.stream()
                        .allMatch(text -> settings.pretrains() && key(text).startsWith("pretrain."))) {
            return SearchKind.WHOLE_RUNS;
        }
        return run.teacher() != null && limit.hasHead() ? SearchKind.RUNGS : limit;
    }

    /** All that the trials of this search depend on, as TOML. The limits are not part of it, so they may grow. */
    public String description(Plan run, SearchKind kind) {
        return description(run.fingerprintOfInputs(), run.settings().values(), kind);
    }

    /** The description of a run that is given by the fingerprint of its inputs and the values of its settings. */
    public String description(String inputs, Map<String, JsonNode> settings, SearchKind kind) {
        record Description(int format, String data, int parallel, List<String> vary, JsonNode settings) {}
        return Toml.write(new Description(kind.number(), inputs, parallel, vary, Toml.tree(settings)))
                + (random ? "sampler = 'random'\n" : "");
    }

    /** What the sampler assumes of the scores. */
    Sampler.Model model(Settings settings) {
        if (random) {
            return Sampler.Model.NONE;
        }
        return settings.architecture().hierarchical() ? Sampler.Model.SPARSE : Sampler.Model.ISOTROPIC;
    }

    /** This plan with the augmentations, positives and masks that the settings use, unless it varies them already. */
    SearchPlan withInvariances(Settings settings, SearchKind kind) {
        Stream<String> added = Stream.concat(
                        INVARIANCES.stream(), kind == SearchKind.FULL ? Stream.of(COVERAGE) : Stream.empty())
                .filter(range -> settings.pretrains() && Double.parseDouble(settings.text(key(range))) > 0)
                .filter(range -> vary.stream().noneMatch(own -> key(own).equals(key(range))));
        return new SearchPlan(
                limits, parallel, Stream.concat(vary.stream(), added).toList(), random);
    }

    private static String key(String range) {
        return Aliases.stored(range.replace(" ", "").split("=", 2)[0]);
    }

    /** The weights that are above zero, if they pretrain anything, and whatever else was asked for. */
    List<Dimension> dimensions(Settings settings) {
        List<Dimension> dimensions = new ArrayList<>();
        Map<String, JsonNode> searchable = settings.values();
        List<String> weights = Presets.weightKeys(searchable);
        if (weights.size() > 1
                && settings.pretrains()
                && settings.pretrain().objective().equals(MaskedReconstruction.NAME)) {
            dimensions.add(new Dimension.Simplex(weights));
        }
        searchable.keySet().removeIf(FIXED.asMatchPredicate());
        (vary.isEmpty() && settings.architecture().hierarchical() ? sweep(settings) : vary)
                .forEach(text -> dimensions.add(dimension(text, searchable)));
        return dimensions;
    }

    /** What the EgoCHARM paper searches (its section S2), where it applies to this encoder. The ranges are ours. */
    private static List<String> sweep(Settings settings) {
        LowLevel low = settings.hierarchy().low();
        List<String> sweep =
                new ArrayList<>(List.of("finetune.learning_rate=log:0.0003..0.01", "finetune.batch_size=8..64"));
        if (settings.finetune().decay() == LearningRateSchedule.STEP) {
            sweep.addAll(List.of("finetune.decay_every=5..20", "finetune.decay_factor=0.1..0.9"));
        }
        sweep.addAll(List.of("hierarchy.hidden=32..192", "hierarchy.high_layers=1..2", "hierarchy.dropout=0..0.5"));
        if (low != LowLevel.BACKBONE) {
            sweep.addAll(List.of("hierarchy.embedding=16..48", "hierarchy.layers=1..3"));
        }
        sweep.addAll(
                switch (low) {
                    case CNN ->
                        List.of("hierarchy.filters=8..24", "hierarchy.dilations=1..4", "hierarchy.pooling=mean,max");
                    case CNN_GRU, CNN_LSTM ->
                        List.of(
                                "hierarchy.filters=8..24",
                                "hierarchy.dilations=1..4",
                                "hierarchy.recurrent_layers=1..2");
                    case IMU2CLIP -> List.of("hierarchy.filters=8..24");
                    case NONE, MLP, FEATURES, BACKBONE -> List.<String>of();
                });
        return sweep;
    }

    private static Dimension dimension(String text, Map<String, JsonNode> searchable) {
        String place = "--vary " + text;
        String[] parts = text.replace(" ", "").split("=", 2);
        parts[0] = key(text);
        Spelling.requireKnown(place, "searchable setting", parts[0], searchable.keySet());
        JsonNode current = Objects.requireNonNull(searchable.remove(parts[0]));
        String values = parts.length < 2 ? "" : parts[1];
        Matcher range = RANGE.matcher(values);
        try {
            if (values.contains(",")) {
                return new Dimension.Choice(parts[0], List.of(values.split(",", -1)));
            } else if (range.matches() && current.isFloatingPointNumber()) {
                return new Dimension.Real(
                        parts[0],
                        Double.parseDouble(range.group(2)),
                        Double.parseDouble(range.group(3)),
                        range.group(1) != null);
            } else if (range.matches() && current.isIntegralNumber() && range.group(1) == null) {
                return new Dimension.Whole(
                        parts[0], Integer.parseInt(range.group(2)), Integer.parseInt(range.group(3)));
            }
            throw new IllegalArgumentException();
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    place,
                    "these are not values that this setting can take",
                    "Write KEY=a,b,c or KEY=LOW..HIGH, or KEY=log:LOW..HIGH for a real number above zero");
        }
    }
}
