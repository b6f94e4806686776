package org.sagaimu.api.internal.jobs;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.api.internal.report.Answer;
import org.sagaimu.api.internal.report.EmbeddingFigure;
import org.sagaimu.api.internal.report.Page;
import org.sagaimu.api.internal.report.Scorecard;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.Split;
import org.sagaimu.data.internal.SplitBy;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.hierarchy.NetworkSize;
import org.sagaimu.downstream.internal.metrics.Metrics;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.downstream.internal.model.Encoder;
import org.sagaimu.downstream.internal.model.HighLevelModel;
import org.sagaimu.downstream.internal.model.InputRange;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.downstream.internal.neural.Probe;
import org.sagaimu.downstream.internal.training.Probing;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.CrossValidated;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.Leaks;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.Planner;
import org.sagaimu.pipeline.internal.Provenances;
import org.sagaimu.pipeline.internal.Setup;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.settings.SplitOptions;
import org.sagaimu.pipeline.internal.text.Json;
import org.sagaimu.pipeline.internal.text.Toml;
import org.sagaimu.pretrain.internal.PretrainOptions;
import org.sagaimu.pretrain.internal.PretrainedBackbone;

/** Freezes an encoder and cross-validates a linear probe on it, beside the same probe on an untrained encoder. */
public final class ProbeJob {
    private static final int FOLDS = 4;

    private ProbeJob() {}

    /** The labels that one fold's probe is fitted to, and those that it is scored on. */
    private record Fold(Labelled training, Labelled scored) {}

    /** The folds, and all labels for the probe that is stored. */
    private record Folds(Setup setup, List<Fold> folds, Labelled all, String explanation) {}

    /** {@code file} holds a neural model or a backbone. */
    public static RunMetrics run(Path file, Input input, Settings given, OutputFolder.Target target, Machine machine) {
        Encoder whole = Encoder.read(file);
        Encoder encoder = whole.lowLevel();
        Dataset read = input.read(given, encoder.windowing(), machine.progress());
        Folds folds = Planner.withDefaultSplit(given, chosen -> folds(input, read, chosen));
        Settings settings = Provenances.withNetworkOf(
                whole.provenance(),
                folds.setup.settings().with("pretrain.file", file.toString()),
                "pretrain\\.backbone|hierarchy\\..*");
        Setup setup = folds.setup.with(settings);
        Dataset data = folds.all.data();
        LabelTrack track = setup.track(data);
        List<String> warnings = warnings(file, whole, setup);
        warnings.forEach(machine.progress()::warn);
        Engine engine = machine.engine(given.engine());
        try (OutputFolder out =
                OutputFolder.claim(target.reading(setup.files()), settings, setup.fingerprintOfInputs())) {
            Probing trained = new Probing(encoder, data, track, engine);
            Probing untrained = new Probing(encoder.untrained(given.seed()), data, track, engine);
            Probe probe = trained.fit(folds.all, given.seed());
            Setup onAll =
                    new Setup(input, read, settings, new Split(read.numbers(), new int[0], new int[0]), null, null);
            new Model(
                            data.windowing(),
                            track.classes(),
                            new NeuralClassifier(probe.on(encoder.pooled())),
                            InputRange.of(read, read.numbers()),
                            Provenances.ofModel(onAll),
                            whole.hierarchical()
                                    ? new HighLevelModel(Model.read(file).classes(), whole.network())
                                    : null,
                            null,
                            null,
                            null)
                    .write(out.file(OutputFolder.MODEL));
            Metrics scores = crossValidate(trained, folds);
            Metrics control = crossValidate(untrained, folds);
            List<NetworkSize> levels = List.of(
                    NetworkSize.of("encoder", encoder.pooled().graph()),
                    NetworkSize.of("probe", probe.network().graph()));
            RunMetrics metrics = new RunMetrics(
                    folds.all.size(),
                    0,
                    folds.explanation,
                    scores,
                    null,
                    null,
                    Map.of(),
                    null,
                    control,
                    List.of(),
                    levels,
                    Stream.concat(warnings.stream(), read.summary().warnings().stream())
                            .toList());
            AtomicFiles.write(out.file(OutputFolder.METRICS), Json.pretty(metrics));
            report(
                            Labelled.of(
                                    folds.setup.data(),
                                    track,
                                    folds.setup.data().numbers()),
                            track,
                            metrics,
                            control,
                            trained,
                            untrained)
                    .write(out.file(OutputFolder.REPORT), machine.progress());
            out.finish();
            return metrics;
        }
    }

    private static List<String> warnings(Path file, Encoder encoder, Setup setup) {
        List<String> warnings = new ArrayList<>(Leaks.throughSplit(setup));
        if (!PretrainedBackbone.isIn(file)
                && Toml.parse(file.toString(), encoder.provenance().settings())
                        .path("task")
                        .asText()
                        .equalsIgnoreCase(setup.settings().task())) {
            warnings.add(
                    "The encoder was trained on a track of this name. If that was on these recordings, it has seen labels that are scored here, and the scores are too high.");
        }
        return warnings;
    }

    /** There is no validation part, since a probe chooses nothing. */
    private static Folds folds(Input input, Dataset data, Settings given) {
        Settings settings = given.withSplitFor(data);
        SplitOptions split = settings.split();
        if (split.plan().by() == SplitBy.NONE) {
            Plan plan = Planner.plan(Setup.of(input, data, settings.with("pretrain.objective", PretrainOptions.NONE)))
                    .requireScore();
            CrossValidated folds = (CrossValidated) plan.evaluation();
            return new Folds(
                    plan.setup(),
                    IntStream.range(0, folds.trainingSets().size())
                            .mapToObj(fold ->
                                    new Fold(folds.trainingSets().get(fold).labelled(), folds.scored(fold)))
                            .toList(),
                    plan.training().labelled(),
                    folds.explanation());
        }
        int units =
                switch (split.plan().by()) {
                    case USER ->
                        data.trackNames().contains(LabelTrack.USER)
                                ? data.track(LabelTrack.USER).classes().size()
                                : FOLDS;
                    case RECORDING -> data.sessions();
                    default -> FOLDS;
                };
        int count = split.folds() > 0 ? split.folds() : Math.max(2, Math.min(FOLDS, units));
        Settings folded = settings.with("split.ratios", "1,0,0").with("split.folds", Integer.toString(count));
        List<Setup> setups = IntStream.range(0, count)
                .mapToObj(fold -> Setup.of(input, data, folded.with("split.fold", Integer.toString(fold))))
                .toList();
        Setup first = setups.get(0);
        return new Folds(
                first,
                setups.stream()
                        .map(fold -> new Fold(
                                Planner.labels(fold, fold.split().train()),
                                Labelled.of(data, fold.track(data), fold.split().test())))
                        .toList(),
                Planner.labels(first, data.numbers()),
                "The scores pool " + count + " folds, split by " + split.by() + ".");
    }

    /** Each window is predicted by the probe of the fold that left it out. */
    private static Metrics crossValidate(Probing probing, Folds folds) {
        long seed = folds.setup.settings().seed();
        return Predictions.join(folds.folds.stream()
                        .map(fold -> probing.predictions(fold.training, fold.scored, seed))
                        .toList())
                .metrics();
    }

    private static Page report(
            Labelled scoredWindows,
            LabelTrack track,
            RunMetrics metrics,
            Metrics control,
            Probing trained,
            Probing untrained) {
        Scorecard card = new Scorecard(metrics.scores().orElseThrow());
        Page page = new Page("Saga: a probe on " + track.name())
                .answer(Answer.of(card.metrics(), null, scoredWindows, track.name()))
                .paragraph(
                        metrics.evaluation() + " The stored probe was fitted to " + metrics.labelledWindows()
                                + " labels from all folds. If the encoder was trained on these recordings, it has seen some of each fold's windows.")
                .warnings(metrics.warnings())
                .heading("Against an untrained encoder")
                .table(card.beside(control))
                .heading("Embeddings")
                .paragraph("Up to " + EmbeddingFigure.CLASSES + " of the commonest classes.")
                .figures(
                        "The embeddings",
                        () -> Stream.of(
                                        EmbeddingFigure.of("The encoder", trained, track.classes()),
                                        EmbeddingFigure.of("Untrained", untrained, track.classes()))
                                .flatMap(Optional::stream)
                                .toList())
                .heading("Scores");
        card.addTo(page);
        return page.heading("Size").table(Scorecard.levels(metrics.levels()));
    }
}
