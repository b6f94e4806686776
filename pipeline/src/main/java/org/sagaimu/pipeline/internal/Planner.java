package org.sagaimu.pipeline.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.CrossValidation;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.IntervalWindows;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.Split;
import org.sagaimu.data.internal.SplitBy;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.TrainingSet;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.training.Scoring;
import org.sagaimu.pipeline.internal.settings.ScoredPart;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.settings.ValidationUse;
import org.sagaimu.pipeline.internal.text.Toml;

/** Chooses a run's split and labels, once. */
public final class Planner {
    private static final int FOLDS = 4;

    private final Setup setup;
    private final Settings settings;

    private final @Nullable TimedLabels timed;

    private Planner(Setup setup, @Nullable TimedLabels timed) {
        this.timed = timed;
        this.setup = setup;
        settings = setup.settings();
    }

    /** Prepares a run, with the teacher that its settings name. */
    public static Plan prepare(Input input, Dataset data, Settings settings) {
        Plan plan = withDefaultSplit(settings, chosen -> {
            Plan planned = plan(input, data, chosen);
            if (settings.split().automatic() && !planned.setup().splitsBy(SplitBy.NONE) && losesScarceLabels(planned)) {
                return plan(input, data, unsplit(chosen));
            }
            return planned;
        });
        return withTeacher(plan);
    }

    private static Plan withTeacher(Plan plan) {
        String teacher = plan.settings().finetune().teacher();
        return teacher.isEmpty() ? plan : plan.withTeacher(Model.read(Path.of(teacher)), teacher);
    }

    /**
     * Applies {@code prepare} to the settings. Where the split is left to Saga, there is none if the labels come from a
     * table or if {@code prepare} refuses the default one.
     */
    public static <T> T withDefaultSplit(Settings settings, Function<Settings, T> prepare) {
        if (!(settings.labels().file() + settings.labels().audit()).isEmpty()
                && settings.split().unnamed()) {
            return prepare.apply(unsplit(settings));
        } else if (!settings.split().automatic() || settings.labels().validation() != ValidationUse.UNUSED) {
            return prepare.apply(settings);
        }
        try {
            return prepare.apply(settings);
        } catch (BadInputException refused) {
            // A fault that has nothing to do with the split is found again.
            return prepare.apply(unsplit(settings));
        }
    }

    private static Settings unsplit(Settings settings) {
        return settings.with("split.by", SplitBy.NONE.id());
    }

    /** Whether most windows have no label, and the split leaves some class out of training. */
    private static boolean losesScarceLabels(Plan plan) {
        Dataset data = plan.setup().data();
        LabelTrack all = data.track(plan.track().name());
        long trained =
                Arrays.stream(plan.training().labelled().labels()).distinct().count();
        boolean scarce = 2 * Labelled.of(data, all, data.numbers()).size() < data.size();
        long labelled = plan.settings().labels().classes().isEmpty()
                ? IntervalWindows.classes(
                        data, all.name(), plan.settings().data().purity())
                : plan.track().classes().size();
        return scarce && trained < labelled;
    }

    /** The same run, scored on its validation part. One without a split keeps its cross-validation. */
    public static Plan scoredOnValidation(Plan run) {
        Plan plan = new Planner(run.setup().with(run.settings().with("score", "validation")), run.timed()).plan();
        return new Plan(
                plan.setup(),
                plan.track(),
                plan.training(),
                plan.evaluation(),
                run.teacher(),
                plan.warnings(),
                plan.timed());
    }

    /** Plans a run that decodes timelines again, for another time scale or rate. A reach that came with its window follows the new one. */
    static Plan rescaled(Setup setup, Settings other) {
        Dataset read = Objects.requireNonNull(setup.asRead());
        boolean ownReach =
                other.pretrain().wearerReachS() != TimeScale.reachS(setup.data().windowing());
        return withTeacher(plan(
                setup.input(),
                other.window().rateHz() == read.windowing().rateHz()
                        ? read
                        : setup.input().read(other, Progress.silent()),
                ownReach ? other : other.with("pretrain.wearer_reach_s", "0")));
    }

    private static Plan plan(Input input, Dataset data, Settings settings) {
        Setup setup = Setup.of(input, data, settings);
        TimedLabels timed = TimedLabels.apply(data, setup.settings()) ? TimedLabels.of(setup, settings) : null;
        return new Planner(timed == null ? setup : timed.setup(), timed).plan();
    }

    /** Samples the labels of a run whose split and windows are settled. */
    public static Plan plan(Setup setup) {
        return new Planner(setup, null).plan();
    }

    private Plan plan() {
        requireValidationLabelsUsable();
        return setup.splitsBy(SplitBy.NONE) ? crossValidated() : heldOut();
    }

    /** The labels that a run may use among some windows. Fewer than two classes are refused. */
    public static Labelled labels(Setup setup, int[] windows) {
        Planner planner = new Planner(setup, null);
        LabelTrack track = setup.track(setup.data());
        return planner.requireTwoClasses(Labelled.of(setup.data(), track, planner.sample(track, windows)));
    }

    private Labelled requireTwoClasses(Labelled labelled) {
        if (Arrays.stream(labelled.labels()).distinct().count() < 2) {
            throw refusal("the training part has fewer than two classes", "Label more recordings, or use --split none");
        }
        return labelled;
    }

    private void requireValidationLabelsUsable() {
        ValidationUse use = settings.labels().validation();
        if (use == ValidationUse.UNUSED) {
            return;
        } else if (setup.splitsBy(SplitBy.NONE) || validationLabels().size() == 0) {
            throw new BadInputException(
                    "labels.validation",
                    "no labelled window is in a validation part",
                    "Leave it out, or choose another --split");
        } else if (use == ValidationUse.TRAINING && settings.score() == ScoredPart.VALIDATION) {
            throw new BadInputException(
                    "labels.validation", "the model would be scored on labels that it has learned", "Leave it out");
        }
    }

    private Labelled validationLabels() {
        return Labelled.of(data(), setup.track(data()), setup.split().validation());
    }

    /** With the windows of the labelled intervals, if the run has those. */
    private Dataset data() {
        return timed == null ? setup.data() : timed.windows().data();
    }

    private Plan heldOut() {
        Dataset data = data();
        LabelTrack track = setup.track(data);
        Split split = setup.split();
        String part = Toml.spelling(settings.score());
        int[] scope = settings.score() == ScoredPart.TEST ? split.test() : split.validation();
        Labelled scored = Labelled.of(data, track, scope);
        if (scored.size() == 0) {
            throw refusal(
                    "the " + part + " part has no labelled window",
                    "Label more recordings, change split.ratios, or use --split none");
        }
        // A split by window has mixed the parts anyway.
        int[] heldOut = setup.splitsBy(SplitBy.WINDOW)
                ? new int[0]
                : IntStream.concat(Arrays.stream(split.validation()), Arrays.stream(split.test()))
                        .toArray();
        int[] appended = timed == null ? new int[0] : timed.windows().windows();
        int[] windows = IntStream.concat(Arrays.stream(split.train()), Arrays.stream(appended))
                .toArray();
        TrainingSet training = withValidationLabels(
                trainingSet(data, track, windows, timed == null ? windows : appended, heldOut), track);
        Set<Integer> learned = Arrays.stream(
                        requireTwoClasses(training.labelled()).labels())
                .boxed()
                .collect(Collectors.toSet());
        if (Arrays.stream(scored.labels()).noneMatch(learned::contains)) {
            throw refusal("no class that is scored occurs in the training part", "Choose another --split");
        }
        int unused = timed == null
                ? sample(track, data.numbers()).length - training.labelled().size()
                : settings.labels().sampled()
                        ? 0
                        : Labelled.of(data, track, heldOut).size();
        String explanation = "The scores are on the " + part + " part of a split by "
                + settings.split().by() + "."
                + (unused > 0
                        ? " With --split none, the model would learn from " + unused + " more labelled windows."
                        : "");
        return new Plan(
                setup,
                track,
                training,
                new Evaluation.HeldOut(new Scoring(scored, scope, track), explanation),
                null,
                unlearnedClasses(track, learned).stream().toList(),
                timed);
    }

    private TrainingSet withValidationLabels(TrainingSet set, LabelTrack track) {
        UnaryOperator<int[]> extend = windows -> IntStream.concat(
                        Arrays.stream(windows), Arrays.stream(validationLabels().windows()))
                .sorted()
                .toArray();
        return switch (settings.labels().validation()) {
            case UNUSED -> set;
            case BEST_EPOCH ->
                new TrainingSet(set.labelled(), set.windows(), set.pool(), set.heldOut(), validationLabels());
            case TRAINING ->
                new TrainingSet(
                        Labelled.of(
                                set.data(), track, extend.apply(set.labelled().windows())),
                        extend.apply(set.windows()),
                        extend.apply(set.pool()),
                        setup.splitsBy(SplitBy.WINDOW)
                                ? set.heldOut()
                                : setup.split().test());
        };
    }

    private Plan crossValidated() {
        String task = setup.track(data()).name();
        IntervalWindows labelled = timed != null
                ? timed.windows()
                : IntervalWindows.of(
                        setup.data(),
                        task,
                        settings.labels().classes(),
                        settings.data().purity(),
                        !settings.labels().sampled());
        Dataset data = labelled.data();
        LabelTrack track = setup.track(data);
        long classes =
                Arrays.stream(labelled.windows()).map(track::label).distinct().count();
        List<String> lost = labelled.lostClasses(task);
        if (classes < 2) {
            throw refusal(
                    "fewer than two classes have a labelled window",
                    labelled.warning()
                            .filter(warning -> classes + lost.size() > 1)
                            .map(warning -> warning.replaceFirst("\\.$", ""))
                            .orElse("Label at least two classes, in the recordings or with --labels"));
        }
        TrainingSet training = trainingSet(data, track, data.numbers(), labelled.windows(), new int[0]);
        CrossValidation folds = CrossValidation.of(
                data,
                labelled.windows(),
                track,
                settings.split().folds() > 0 ? settings.split().folds() : FOLDS,
                settings.seed());
        List<TrainingSet> sets = folds.folds().stream()
                .map(fold -> trainingSet(
                        data,
                        track,
                        fold.train(),
                        Arrays.stream(fold.train()).filter(data::isAppended).toArray(),
                        fold.test()))
                .toList();
        List<String> warnings = new ArrayList<>(labelled.warning().stream().toList());
        if (!lost.isEmpty()) {
            warnings.add("These classes have no stretch that is long enough, so the model cannot learn them: "
                    + String.join(", ", lost) + ".");
        }
        return new Plan(
                setup,
                track,
                training,
                new CrossValidated(
                        folds, sets, Labelled.of(data, track, labelled.windows()), track, settings.pretrains()),
                null,
                warnings,
                timed);
    }

    /** The labels are sampled from the {@code candidates} among the training {@code windows}. */
    private TrainingSet trainingSet(Dataset data, LabelTrack track, int[] windows, int[] candidates, int[] heldOut) {
        LabelTrack all = data.track(track.name());
        // A run with sampled labels is not told which windows are of the classes that it leaves out.
        int[] pool = settings.labels().sampled()
                ? windows
                : Arrays.stream(windows)
                        .filter(window ->
                                all.label(window) == LabelTrack.NONE || track.label(window) != LabelTrack.NONE)
                        .toArray();
        return new TrainingSet(Labelled.of(data, track, sample(track, candidates)), windows, pool, heldOut);
    }

    /** Intervals were sampled before their windows were cut. */
    private int[] sample(LabelTrack track, int[] candidates) {
        return timed != null ? candidates : settings.labels().sample(track, candidates, settings.seed());
    }

    private static Optional<String> unlearnedClasses(LabelTrack track, Set<Integer> learned) {
        String names = IntStream.range(0, track.classes().size())
                .filter(label -> !learned.contains(label))
                .mapToObj(track.classes()::get)
                .collect(Collectors.joining(", "));
        return names.isEmpty()
                ? Optional.empty()
                : Optional.of("These classes have no label in the training part, so the model cannot learn them: "
                        + names + ". With --split none it would.");
    }

    private BadInputException refusal(String cause, String remedy) {
        return new BadInputException("--task " + settings.task(), cause, remedy);
    }
}
