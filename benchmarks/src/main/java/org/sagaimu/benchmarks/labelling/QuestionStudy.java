package org.sagaimu.benchmarks.labelling;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.labelling.Audit;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.LabelTimeline;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.Recording;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.signal.Quantiles;
import org.sagaimu.downstream.internal.labelling.ActiveLearner;
import org.sagaimu.downstream.internal.labelling.Answer;
import org.sagaimu.downstream.internal.labelling.SteadyIntervals;
import org.sagaimu.downstream.internal.labelling.TimeRange;
import org.sagaimu.downstream.internal.metrics.Metrics;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.training.Scoring;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Evaluation;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.Pipeline;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.Planner;
import org.sagaimu.pipeline.internal.Setup;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pretrain.internal.BackboneCache;
import org.sagaimu.pretrain.internal.PretrainedBackbone;

/**
 * Chosen questions against random ones on one continuous dataset, split by user. A simulated person answers about the
 * training users, one question at a time. The same method then learns from each set of answers, and is scored on the test users.
 */
final class QuestionStudy {
    static final int QUESTIONS = 30;
    static final int DRAWS = 3;
    private static final int MAX_SEEDS = 10;
    private static final String TASK = "activity";

    private final Map<String, Double> scores;
    private final Machine machine;
    private final Input input;
    private final Dataset training;
    private final Plan reference;
    private final Pipeline.Start start;
    private final Setup asking;
    private final @Nullable PretrainedBackbone askingBackbone;

    /** Adds each figure to {@code scores} by its name. Every model gets the window that 4 true labels of each class call for. */
    QuestionStudy(Path file, Map<String, Double> scores, BackboneCache cache, Machine machine) {
        this.scores = scores;
        this.machine = machine;
        Settings settings = Overrides.NONE.with("task", TASK, "the study").resolve();
        Settings split = settings.with("split.by", "user").with("labels.shots", "4");
        input = Input.of(file);
        Dataset all = input.read(split, machine.progress());
        // A test user with only one class, such as a patient who never froze, would give every method a perfect score.
        reference = IntStream.range(0, MAX_SEEDS)
                .mapToObj(seed -> Planner.prepare(input, all, split.with("seed", Integer.toString(seed))))
                .filter(plan -> Arrays.stream(plan.evaluation().scored().labels())
                                .distinct()
                                .count()
                        > 1)
                .findFirst()
                .orElseThrow();
        start = Pipeline.Start.cached(reference.setup(), cache, machine);
        training = part(all, reference.setup().split().train());
        asking = Setup.of(input, training, settings.with("split.by", "none"));
        askingBackbone = Pipeline.Start.cached(asking, cache, machine).backbone();
    }

    /** The recordings that hold some windows of the reference run. */
    private Dataset part(Dataset all, int[] windows) {
        return all.relabelled(
                Arrays.stream(windows)
                        .map(reference.setup().data()::recording)
                        .distinct()
                        .mapToObj(all.recordings()::get)
                        .toList(),
                List.of());
    }

    /** Calls {@code save} after each draw. Both kinds of questions start from the same random one. */
    void measure(Runnable save) {
        Engine engine = machine.engine(asking.settings().engine());
        ActiveLearner learner = new ActiveLearner(new SteadyIntervals(
                asking.unlabelled(), askingBackbone == null ? null : askingBackbone.network(), engine));
        for (int draw = 0; draw < DRAWS; draw++) {
            if (scores.containsKey("forest " + draw)) {
                continue;
            }
            List<TimeRange> random = randomQuestions(draw);
            List<TimeRange> chosen = new ArrayList<>(random.subList(0, 1));
            while (chosen.size() < QUESTIONS) {
                chosen.add(learner.with(chosen.stream().map(this::answer).toList())
                        .suggest(1)
                        .get(0)
                        .time());
            }
            Optional<Model> model = record("chosen", draw, chosen);
            if (draw == 0) {
                new AuditStudy(
                                model.orElseThrow(),
                                part(
                                        reference.setup().data(),
                                        reference.setup().split().test()),
                                TASK,
                                engine)
                        .measure(scores);
            }
            record("random", draw, random);
            scores.put("forest " + draw, frameMacroF1(fit(random, true), random));
            save.run();
        }
    }

    /** A window's length around moments that are uniform over the time, and less near the end of a segment. */
    private List<TimeRange> randomQuestions(int draw) {
        return Audit.moments(training, draw)
                .limit(QUESTIONS)
                .map(moment -> {
                    double middleS = moment.middleS();
                    double halfS = training.recordings().get(moment.recording()).segments().stream()
                            .mapToDouble(segment -> Math.min(middleS - segment.startS(), segment.endS() - middleS))
                            .filter(seconds -> seconds > 0)
                            .reduce(training.windowing().durationS() / 2, Math::min);
                    return new TimeRange(moment.recording(), middleS - halfS, middleS + halfS);
                })
                .toList();
    }

    private Optional<Model> record(String kind, int draw, List<TimeRange> questions) {
        Optional<Model> model = fit(questions, false);
        scores.put(kind + " " + draw, frameMacroF1(model, questions));
        scores.put(
                "straddling-" + kind + " " + draw,
                questions.stream().filter(this::straddles).count() / (double) QUESTIONS);
        scores.put(
                "seconds-" + kind + " " + draw,
                Quantiles.median(questions.stream().mapToDouble(TimeRange::durationS)));
        scores.put(
                "classes-" + kind + " " + draw,
                classes(questions).size() / (double) reference.track().classes().size());
        return model;
    }

    private List<String> classes(List<TimeRange> questions) {
        return questions.stream()
                .map(question -> answer(question).label())
                .filter(label -> !label.isEmpty())
                .distinct()
                .toList();
    }

    private List<LabelSpan> truth(TimeRange time) {
        Recording recording = training.recordings().get(time.recording());
        LabelTimeline timeline = new LabelTimeline();
        recording.segments().forEach(segment -> recording.spans(segment, TASK).forEach(timeline::add));
        return timeline.spans(time.startS(), time.endS());
    }

    /** Whether the true class changes, starts or stops anywhere inside a question. */
    private boolean straddles(TimeRange question) {
        return truth(question).stream()
                .anyMatch(span -> span.startS() > question.startS() || span.endS() < question.endS());
    }

    /**
     * The person labels the part of a question that has the class at its middle, or else the nearest one, and never more.
     * The longest part would hide short classes from random questions. A question without any class is skipped.
     */
    private Answer answer(TimeRange question) {
        return truth(question).stream()
                .min(Comparator.comparingDouble(
                        span -> Math.max(span.startS() - question.middleS(), question.middleS() - span.endS())))
                .map(span -> new Answer(new TimeRange(question.recording(), span.startS(), span.endS()), span.label()))
                .orElse(new Answer(question, LabelTrack.NO_CLASS));
    }

    /** Empty if the answers have fewer than two classes. The forest self-trains and decodes as the default recipe does. */
    private Optional<Model> fit(List<TimeRange> questions, boolean forest) {
        if (classes(questions).size() < 2) {
            return Optional.empty();
        }
        List<LabelTimeline> timelines = Stream.generate(LabelTimeline::new)
                .limit(training.recordings().size())
                .toList();
        questions.stream()
                .map(this::answer)
                .forEach(answer -> timelines
                        .get(answer.time().recording())
                        .add(new LabelSpan(answer.time().startS(), answer.time().endS(), answer.label())));
        Windowing windowing = reference.setup().data().windowing();
        Dataset labelled = training.relabelled(
                        IntStream.range(0, timelines.size())
                                .mapToObj(i -> training.recordings().get(i).labelled(Map.of(TASK, timelines.get(i))))
                                .toList(),
                        List.of())
                .as(windowing)
                .orElseThrow();
        Settings settings = asking.settings().with("window.length", Integer.toString(windowing.length()));
        Plan plan = Planner.prepare(
                input,
                labelled,
                forest ? settings.with("classifier", "forest").with("baseline.self_training", "true") : settings);
        return Optional.of(
                Pipeline.train(plan, forest ? new Pipeline.Start(null, Optional.empty()) : start, null, machine)
                        .model());
    }

    /** Without a model, all of the time gets the one class that was seen. */
    private double frameMacroF1(Optional<Model> model, List<TimeRange> questions) {
        Scoring scoring = ((Evaluation.HeldOut) reference.evaluation()).scoring();
        Metrics metrics = model.map(fitted -> scoring.predictions(
                        fitted, machine.engine(asking.settings().engine())))
                .orElseGet(() -> scoring.predictions(
                        classes(questions),
                        Collections.nCopies(scoring.scored().size(), new float[] {1})
                                .toArray(float[][]::new)))
                .metrics();
        return metrics.timeline() == null
                ? metrics.macroF1()
                : metrics.timeline().frameMacroF1();
    }
}
