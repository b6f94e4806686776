package org.sagaimu.api.internal.jobs;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.api.internal.Json;
import org.sagaimu.api.internal.pipeline.Leaks;
import org.sagaimu.api.internal.pipeline.Machine;
import org.sagaimu.api.internal.pipeline.Probing;
import org.sagaimu.api.internal.pipeline.Setup;
import org.sagaimu.api.internal.report.EmbeddingFigure;
import org.sagaimu.api.internal.report.Page;
import org.sagaimu.api.internal.report.Scorecard;
import org.sagaimu.api.internal.settings.Settings;
import org.sagaimu.api.internal.settings.Toml;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.AtomicFiles;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.Split;
import org.sagaimu.data.internal.SplitBy;
import org.sagaimu.data.internal.WholeFiles;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.hierarchy.NetworkSize;
import org.sagaimu.downstream.internal.metrics.Metrics;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.downstream.internal.model.Backbone;
import org.sagaimu.downstream.internal.model.Encoder;
import org.sagaimu.downstream.internal.model.HighLevelModel;
import org.sagaimu.downstream.internal.model.InputRange;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.downstream.internal.neural.Probe;
import org.sagaimu.nn.internal.engine.Engine;

/** Freezes an encoder and cross-validates a linear probe on it, beside the same probe on an untrained encoder. */
public final class ProbeJob {
    private static final int FOLDS = 4;

    private ProbeJob() {}

    public static RunMetrics run(Path file, Path path, Settings given, OutputFolder.Target target, Machine machine) {
        Encoder whole = Encoder.read(file);
        Encoder encoder = whole.lowLevel();
        List<Setup> folds =
                folds(Setup.read(path, given.data().options(), encoder.windowing(), machine.progress()), given);
        Setup setup = folds.get(0);
        Dataset data = setup.data();
        folds.forEach(Setup::labelled);
        if (Stream.of(OutputFolder.MODEL, OutputFolder.BACKBONE)
                .anyMatch(name -> WholeFiles.same(file, target.folder().resolve(name)))) {
            throw new BadInputException(
                    target.folder().toString(),
                    "the probe would replace the model that it is fitted to",
                    "Choose another --out");
        }
        List<String> caveats = caveats(file, setup);
        caveats.forEach(caveat -> machine.progress().note("Warning: " + caveat));
        Engine engine = machine.engine(given.engine());
        try (OutputFolder out = OutputFolder.claim(target, setup)) {
            Probing trained = new Probing(encoder, data, setup.track(), engine);
            Probing untrained = new Probing(encoder.untrained(given.seed()), data, setup.track(), engine);
            Metrics scores = crossValidate(trained, folds);
            Metrics control = crossValidate(untrained, folds);
            int[] all = IntStream.range(0, data.size()).toArray();
            Labelled training = new Setup(data, setup.settings(), new Split(all, new int[0], new int[0])).labelled();
            Probe probe = trained.fit(training, given.seed());
            HighLevelModel highLevel = encoder.equals(whole)
                    ? null
                    : new HighLevelModel(Model.read(file).classes(), whole.network());
            new Model(
                            data.windowing(),
                            setup.track().classes(),
                            new NeuralClassifier(probe.on(encoder.pooled())),
                            InputRange.of(data, all),
                            setup.provenance(),
                            highLevel)
                    .write(out.file(OutputFolder.MODEL));
            List<NetworkSize> levels = List.of(
                    NetworkSize.of("encoder", encoder.pooled().graph()),
                    NetworkSize.of("probe", probe.network().graph()));
            RunMetrics metrics = new RunMetrics(
                    training.size(),
                    0,
                    scores,
                    null,
                    control,
                    List.of(),
                    levels,
                    Stream.concat(caveats.stream(), data.summary().warnings().stream())
                            .toList());
            AtomicFiles.write(out.file(OutputFolder.METRICS), Json.pretty(metrics));
            AtomicFiles.write(
                    out.file(OutputFolder.REPORT),
                    report(setup, metrics, control, trained, untrained).html());
            out.finish();
            return metrics;
        }
    }

    private static List<String> caveats(Path file, Setup setup) {
        List<String> caveats = new ArrayList<>(Leaks.throughSplit(setup));
        if (!Backbone.isIn(file)
                && Toml.parse(file.toString(), Model.read(file).provenance().settings())
                        .path("task")
                        .asText()
                        .equalsIgnoreCase(setup.settings().task())) {
            caveats.add(
                    "The encoder was trained on a track of this name. If that was on these recordings, it has seen labels that are scored here, and the scores are too high.");
        }
        return caveats;
    }

    /** There is no validation part, since a probe chooses nothing. */
    private static List<Setup> folds(Dataset data, Settings given) {
        Settings.Splitting split = given.resolvedFor(data).split();
        boolean byUser =
                split.by().equals(SplitBy.USER.id()) && data.trackNames().contains(LabelTrack.USER);
        int units = byUser
                ? data.track(LabelTrack.USER).classes().size()
                : split.by().equals(SplitBy.RECORDING.id()) ? data.sessions() : FOLDS;
        int count = split.folds() > 0 ? split.folds() : Math.max(2, Math.min(FOLDS, units));
        return IntStream.range(0, count)
                .mapToObj(fold -> Setup.of(
                        data,
                        given.resolvedFor(
                                data,
                                new Settings.Splitting(
                                        split.by(), List.of(1.0, 0.0, 0.0), count, fold, split.testUsers()))))
                .toList();
    }

    /** Each window is answered by the probe of the fold that left it out. */
    private static Metrics crossValidate(Probing probing, List<Setup> folds) {
        List<Predictions> parts = folds.stream()
                .map(fold -> probing.predictions(
                        fold.labelled(),
                        Labelled.of(fold.data(), fold.track(), fold.split().test()),
                        fold.settings().seed()))
                .toList();
        return new Predictions(
                        parts.get(0).classes(),
                        parts.stream()
                                .flatMapToInt(part -> Arrays.stream(part.labels()))
                                .toArray(),
                        parts.stream()
                                .flatMap(part -> Arrays.stream(part.probabilities()))
                                .toArray(float[][]::new),
                        parts.get(0).classesAreUsers())
                .metrics();
    }

    private static Page report(Setup setup, RunMetrics metrics, Metrics control, Probing trained, Probing untrained) {
        Settings.Splitting split = setup.settings().split();
        List<String> classes = setup.track().classes();
        Page page = new Page("Saga: a probe on " + setup.settings().task())
                .paragraph(
                        "The scores pool " + split.folds() + " folds, split by " + split.by()
                                + ". The stored probe was then fitted to " + metrics.labelledWindows()
                                + " labels from all of them. If the encoder was trained on these recordings, it has seen some of each fold's windows.")
                .warnings(metrics.warnings())
                .heading("Against an untrained encoder")
                .table(new Scorecard(metrics.scores()).beside(control))
                .heading("Embeddings")
                .paragraph("Up to " + EmbeddingFigure.CLASSES + " of the commonest classes.")
                .figures(Stream.of(
                                EmbeddingFigure.of("The encoder", trained, classes),
                                EmbeddingFigure.of("Untrained", untrained, classes))
                        .flatMap(Optional::stream)
                        .toList())
                .heading("Scores");
        new Scorecard(metrics.scores()).addTo(page);
        return page.heading("Size").table(Scorecard.levels(metrics.levels()));
    }
}
