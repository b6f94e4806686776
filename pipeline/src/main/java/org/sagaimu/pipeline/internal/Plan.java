package org.sagaimu.pipeline.internal;

import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.SplitBy;
import org.sagaimu.downstream.internal.Classifier;
import org.sagaimu.downstream.internal.TrainingSet;
import org.sagaimu.downstream.internal.classical.Forest;
import org.sagaimu.downstream.internal.classical.MiniRocket;
import org.sagaimu.downstream.internal.classical.Svm;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.training.Baseline;
import org.sagaimu.downstream.internal.training.ClosedForm;
import org.sagaimu.downstream.internal.training.FineTuning;
import org.sagaimu.downstream.internal.training.Learner;
import org.sagaimu.downstream.internal.training.PseudoLabeller;
import org.sagaimu.downstream.internal.training.ScoredFold;
import org.sagaimu.downstream.internal.training.SelfTrainedBaseline;
import org.sagaimu.downstream.internal.training.Teacher;
import org.sagaimu.downstream.internal.training.TimelineLearner;
import org.sagaimu.downstream.internal.training.ZeroShot;
import org.sagaimu.pipeline.internal.settings.ClassifierKind;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.text.FileKey;

/**
 * A run that is prepared: its split, its labels and its teacher. Whatever would refuse it has done so by now.
 *
 * @param track the task's labels, in the dataset of {@code training}
 * @param warnings about the labels
 * @param timed the labelled intervals of a run that decodes timelines; otherwise null
 */
public record Plan(
        Setup setup,
        LabelTrack track,
        TrainingSet training,
        Evaluation evaluation,
        @Nullable Teacher teacher,
        List<String> warnings,
        @Nullable TimedLabels timed) {
    /** The run's settings. */
    public Settings settings() {
        return setup.settings();
    }

    /** The same recordings, split and labels under other settings. Of what decides those, only a timeline's scale and rate may differ. */
    public Plan with(Settings other) {
        boolean rescaled = timed != null
                && (other.timeline().windowScale() != settings().timeline().windowScale()
                        || other.window().rateHz() != settings().window().rateHz());
        return rescaled
                ? Planner.rescaled(setup, other)
                : new Plan(setup.with(other), track, training, evaluation, teacher, warnings, timed);
    }

    /** The same run with a teacher, which is refused at {@code place} if it does not suit. */
    public Plan withTeacher(Model model, String place) {
        if (settings().classifier() != ClassifierKind.NETWORK) {
            throw new BadInputException(
                    place, "only a network can learn from a teacher", "Choose another --method, such as resnet");
        }
        return new Plan(
                setup,
                track,
                training,
                evaluation,
                Teacher.of(model, place, track.classes(), setup.data(), setup::cutAs),
                warnings,
                timed);
    }

    /** How many labels it learns from. Where they are sampled from intervals, each gives several windows. */
    public int labels() {
        int windows = training.labelled().size();
        return timed != null && settings().labels().sampled()
                ? windows - timed.windows().windows().length + timed.windows().counts().length
                : windows;
    }

    /** What a search's heads learn from and are scored on. */
    public List<ScoredFold> scoredFolds() {
        return evaluation.scoredFolds(training, decoder());
    }

    private @Nullable BoutDecoder decoder() {
        return timed == null ? null : scaled(timed.decoder());
    }

    private BoutDecoder scaled(BoutDecoder decoder) {
        return decoder.lasting(Arrays.stream(decoder.durationsS())
                .map(seconds -> settings().timeline().durationScale() * seconds)
                .toArray());
    }

    /** Fits the classifier and, in a run that decodes timelines, the decoder. */
    public Learner learner() {
        return timed == null
                ? classifierLearner()
                : new TimelineLearner(
                        classifierLearner(),
                        scaled(timed.decoder()),
                        timed.firstAudited(),
                        settings().engine());
    }

    /** The learner that the setting {@code classifier} chooses. */
    public Learner classifierLearner() {
        Settings settings = settings();
        long seed = settings.seed();
        return switch (settings.classifier()) {
            case FOREST -> baseline((set, progress) -> Forest.fit(set.labelled(), Forest.KIND, seed));
            case EXTRA_TREES -> baseline((set, progress) -> Forest.fitExtraTrees(set.labelled(), seed));
            case CHARM_FOREST -> baseline((set, progress) -> Forest.fit(set.labelled(), Forest.CHARM_KIND, seed));
            case MINIROCKET ->
                baseline((set, progress) -> MiniRocket.fit(set.labelled(), set.windows(), seed, progress));
            case SVM -> baseline((set, progress) -> Svm.fit(set.labelled(), set.windows(), seed));
            case PROTOTYPES -> new ZeroShot(setup.clips(), settings.pretrain().aligns(), seed, settings.engine());
            case FEATURES -> new ClosedForm(fineTuning(), settings.ridge(), labeller(), /* usesEncoder= */ false);
            case NETWORK ->
                settings.closedFormHead()
                        .<Learner>map(head -> new ClosedForm(fineTuning(), head, labeller(), /* usesEncoder= */ true))
                        .orElseGet(this::fineTuning);
        };
    }

    private Learner baseline(BiFunction<TrainingSet, Progress, Classifier> method) {
        Settings settings = settings();
        Baseline plain = new Baseline(method);
        return settings.baseline().selfTraining()
                ? new SelfTrainedBaseline(plain, labeller(), settings.engine())
                : plain;
    }

    private PseudoLabeller labeller() {
        Settings settings = settings();
        return new PseudoLabeller(
                settings.task(),
                settings.pretrain().wearerReachS(),
                settings.labels().equalShares(),
                decoder());
    }

    private FineTuning fineTuning() {
        Settings settings = settings();
        return new FineTuning(
                settings.finetune(),
                settings.architecture(),
                window -> settings.encode(window, setup.data().windowing()),
                teacher,
                settings.seed(),
                settings.engine());
    }

    /** Refuses a network that does not suit the losses or the windows. Returns this plan. */
    public Plan requireRunnable() {
        learner().requireRunnable(training, setup.givenBackbone());
        setup.requireRunnable();
        return this;
    }

    /** Whether the labels are enough to score the model. */
    public boolean isScored() {
        return evaluation.scored().size() > 0;
    }

    /** Refuses a run without a score, for the jobs that compare scores. Returns this plan. */
    public Plan requireScore() {
        if (!isScored()) {
            throw new BadInputException(
                    "--task " + settings().task(),
                    "there are too few labels to score a model",
                    "Label each class a second time, or use train, which needs no score");
        }
        return this;
    }

    /** A hash of the run's inputs and the values of its settings, in whatever order those are written. */
    public String key() {
        return FileKey.of(fingerprintOfInputs(), new TreeMap<>(settings().values()));
    }

    /** Of all that the run reads. The labelled stretches may change where no window's label does. */
    public String fingerprintOfInputs() {
        return setup.fingerprintOfInputs()
                + (setup.splitsBy(SplitBy.NONE) || timed != null
                        ? " " + training.data().fingerprint()
                        : "");
    }
}
