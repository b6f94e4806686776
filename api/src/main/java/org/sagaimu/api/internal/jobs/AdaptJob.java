package org.sagaimu.api.internal.jobs;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.api.internal.report.Page;
import org.sagaimu.api.internal.report.TextTable;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.Sha256;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.downstream.internal.model.Exemplars;
import org.sagaimu.downstream.internal.model.LastLayer;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.model.UnknownDetector;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.downstream.internal.prediction.ModelRunner;
import org.sagaimu.downstream.internal.training.Adaptation;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.store.Provenance;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Corrections;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.Provenances;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.text.Json;

/** Adapts a finished model to a few more labels: corrections for one person, or a new class. */
public final class AdaptJob {
    private static final String UNSCORED =
            "Every label was learned from, so there is no score. Run evaluate on other recordings for one.";

    /** The column in which predict prints the classes. */
    private static final String PREDICTED = "label";

    private AdaptJob() {}

    /** {@code file} holds the model. Without a task in the settings, it is the model's own, or else the column of corrected predictions. */
    public static RunSummary run(Path file, Input input, Settings given, OutputFolder.Target target, Machine machine) {
        Model model = Model.read(file);
        LastLayer layer = LastLayer.of(model.classifier())
                .orElseThrow(() -> new BadInputException(
                        file.toString(),
                        "only a network that ends in one linear layer can be adapted",
                        "Give a model of the default recipe, or train again with all labels"));
        Dataset read = input.read(given, model, machine.progress());
        Settings settings = given.task().isEmpty() ? given.with("task", taskOf(model, file, read, given)) : given;
        ModelRunner.warn(model.range(), read, machine.progress());
        Corrections corrections = Corrections.of(model, read, settings);
        List<String> warnings = warnings(model, corrections, file);
        warnings.forEach(machine.progress()::warn);
        List<Path> inputs = Stream.concat(
                        Stream.of(file, Path.of(settings.labels().file())), read.files().stream())
                .toList();
        Engine engine = machine.engine(settings.engine());
        try (OutputFolder out = OutputFolder.claim(
                target.reading(inputs),
                settings,
                Sha256.ofFile(file.toString()) + " " + corrections.data().fingerprint())) {
            Model adapted =
                    adapt(model, layer, corrections, Provenances.ofAdapted(model.provenance(), file, read), engine);
            adapted.write(out.file(OutputFolder.MODEL));
            List<String> steps = steps(model, adapted, corrections, engine);
            RunMetrics metrics = new RunMetrics(
                    corrections.windows().length,
                    0,
                    UNSCORED,
                    null,
                    null,
                    null,
                    Map.of(),
                    null,
                    null,
                    List.of(),
                    adapted.levels(),
                    Stream.concat(warnings.stream(), read.summary().warnings().stream())
                            .toList());
            AtomicFiles.write(out.file(OutputFolder.METRICS), Json.pretty(metrics));
            Page page = new Page("Saga: " + settings.task())
                    .answer(List.of(UNSCORED))
                    .warnings(metrics.warnings())
                    .heading("Steps");
            steps.forEach(page::paragraph);
            page.write(out.file(OutputFolder.REPORT), machine.progress());
            out.finish();
            return new RunSummary(metrics, steps);
        }
    }

    private static String taskOf(Model model, Path file, Dataset data, Settings settings) {
        String task = Provenances.task(model.provenance(), file).toLowerCase(Locale.ROOT);
        boolean predicted = !task.equals(PREDICTED) && data.trackNames().contains(PREDICTED);
        if (predicted && !data.trackNames().contains(task)) {
            return PREDICTED;
        } else if (predicted && !settings.labels().file().isEmpty()) {
            throw new BadInputException(
                    "--labels",
                    "the table and the recordings together have the tracks " + task + " and " + PREDICTED,
                    "Name the one to learn with --task");
        } else if (task.isEmpty()) {
            throw new BadInputException(
                    file.toString(), "the model does not say which track it has learned", "Add --task");
        }
        return task;
    }

    private static List<String> warnings(Model model, Corrections corrections, Path file) {
        List<String> warnings = new ArrayList<>();
        if (corrections.tooShort() > 0) {
            warnings.add(corrections.tooShort()
                    + " labelled intervals are shorter than the model's window, and are left out.");
        }
        if (model.exemplars() == null && corrections.unlabelled().length == 0) {
            throw new BadInputException(
                    file.toString(),
                    "this model keeps no exemplars, and no unlabelled time could hold its classes in place",
                    "Give recordings that also have unlabelled time, or train the model again");
        } else if (model.exemplars() == null) {
            warnings.add(
                    "This model keeps no exemplars of its classes, so those that the recordings lack may suffer. A model that is trained again keeps some.");
        }
        return warnings;
    }

    private static Model adapt(
            Model model, LastLayer layer, Corrections corrections, Provenance provenance, Engine engine) {

        int classes = corrections.classes().size();
        int[] labels = corrections.labels();
        float[][] vectors = layer.inputs(corrections.data().windows(corrections.windows()), engine);
        List<Adaptation.Correction> labelled = new ArrayList<>();
        int first = 0;
        for (Labelled interval : corrections.intervals()) {
            labelled.add(new Adaptation.Correction(
                    Arrays.copyOfRange(vectors, first, first + interval.size()), labels[first]));
            first += interval.size();
        }
        Exemplars old = model.exemplars();
        Network network = new Adaptation(layer, old == null ? new float[0][] : old.vectors(), classes)
                .fit(labelled, layer.inputs(corrections.data().windows(corrections.unlabelled()), engine));
        BoutDecoder decoder = model.decoder();
        for (double durationS : corrections.durationsS()) {
            decoder = decoder == null ? null : decoder.withExtraClass(durationS);
        }
        UnknownDetector unknown = model.unknown();
        return new Model(
                model.windowing(),
                corrections.classes(),
                new NeuralClassifier(network, model.hierarchical()),
                model.range(),
                provenance,
                model.highLevel(),
                unknown == null || classes > model.classes().size() ? null : unknown.with(network),
                decoder,
                old == null ? null : old.plus(Exemplars.of(vectors, labels, classes)));
    }

    private static List<String> steps(Model before, Model after, Corrections corrections, Engine engine) {
        Dataset data = corrections.data();
        int[] labels = corrections.labels();
        List<float[]> labelled = data.windows(corrections.windows());
        List<String> steps = new ArrayList<>(List.of(TextTable.format(
                "Adapting: %d labelled intervals. The model had %.0f%% of their windows right, and now has %.0f%%.",
                corrections.intervals().size(),
                100 * agreement(labels, predicted(before, labelled, engine)),
                100 * agreement(labels, predicted(after, labelled, engine)))));
        if (corrections.unlabelled().length > 0) {
            List<float[]> others = data.windows(corrections.unlabelled());
            steps.add(TextTable.format(
                    "Of the unlabelled windows, %.0f%% changed their class.",
                    100 * (1 - agreement(predicted(before, others, engine), predicted(after, others, engine)))));
        }
        List<String> added =
                after.classes().subList(before.classes().size(), after.classes().size());
        if (!added.isEmpty()) {
            steps.add("New classes: " + String.join(", ", added) + "."
                    + (before.unknown() == null
                            ? ""
                            : " The score for unknown motion would reject them, and was removed."));
        }
        return steps;
    }

    private static int[] predicted(Model model, List<float[]> windows, Engine engine) {
        return Arrays.stream(model.probabilities(windows, engine))
                .mapToInt(Vectors::argmax)
                .toArray();
    }

    private static double agreement(int[] one, int[] other) {
        return IntStream.range(0, one.length)
                .map(i -> one[i] == other[i] ? 1 : 0)
                .average()
                .orElseThrow();
    }
}
