package org.sagaimu.api.internal.labelling;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.jobs.SharedBackbones;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.SplitBy;
import org.sagaimu.downstream.internal.labelling.ActiveLearner;
import org.sagaimu.downstream.internal.ridge.FeatureSpace;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.Setup;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pretrain.internal.PretrainedBackbone;

/**
 * Recordings that are ready to be labelled: read, pretrained on and embedded, with the answers that the sheet has so far.
 *
 * @param settings those of a training on the sheet's labels
 * @param labels for each window its label in the sheet, or {@link LabelTrack#NO_CLASS}
 */
public record Labelling(
        Input input,
        Dataset data,
        Settings settings,
        LabelSheet sheet,
        FeatureSpace space,
        Engine engine,
        List<String> labels) {
    private static final int MAX_EMBEDDED = 10_000;

    /** Any labels that the recordings themselves have on the track are ignored, since the sheet's replace them. */
    public static Labelling open(Input input, Settings given, Path file, Machine machine) {
        LabelSheet sheet = new LabelSheet(file, given.task());
        Settings unsplit = given.with("split.by", SplitBy.NONE.id()).with("task", sheet.track());
        Settings settings = unsplit.with("labels.file", file.toString());
        boolean answered = sheet.tracks().contains(sheet.track());
        Dataset data = input.read(Files.exists(file) ? settings : unsplit.with("labels.file", ""), machine.progress());
        data.requireOneClockEach();
        Setup setup = Setup.of(input, data, settings);
        setup.requireRunnable();
        PretrainedBackbone backbone = SharedBackbones.backbone(setup, machine);
        Engine engine = machine.engine(settings.engine());
        if (backbone != null && backbone.windowing().length() != data.length()) {
            throw new BadInputException(
                    "--method " + settings.method(),
                    "a hierarchical model has no embedding of a whole window before it has labels",
                    "Leave it out here, and give it to train");
        }
        FeatureSpace space = space(setup, backbone, engine);
        List<String> labels = IntStream.range(0, data.size())
                .mapToObj(window -> answered ? data.track(sheet.track()).className(window) : LabelTrack.NO_CLASS)
                .toList();
        return new Labelling(input, data, settings, sheet, space, engine, labels);
    }

    /** The vectors of a setup's training windows, or of runs that are spread over them. */
    public static FeatureSpace space(Setup setup, @Nullable PretrainedBackbone backbone, Engine engine) {
        return FeatureSpace.fit(
                backbone == null ? null : backbone.network(),
                setup.unlabelled().spread(MAX_EMBEDDED, new int[0]),
                engine);
    }

    /** A learner that knows the sheet's answers. Each series of windows with one label is one answer. */
    public ActiveLearner learner() {
        List<ActiveLearner.Answer> answers = new ArrayList<>();
        int first = 0;
        for (int window = 0; window < labels.size(); window++) {
            if (!data.continuesInto(window) || !labels.get(window + 1).equals(labels.get(first))) {
                if (!labels.get(first).equals(LabelTrack.NO_CLASS)) {
                    answers.add(new ActiveLearner.Answer(
                            IntStream.rangeClosed(first, window).toArray(), labels.get(first)));
                }
                first = window + 1;
            }
        }
        return new ActiveLearner(space, engine).with(answers);
    }

    /** Writes the next questions to a sheet, and returns how many there are. */
    public static int suggest(Input input, Settings settings, int count, Path file, Machine machine) {
        if (count < 1) {
            throw new BadInputException("--count", "the number of windows is " + count, "Give 1 or more");
        }
        Labelling labelling = open(input, settings, file, machine);
        int[] windows = labelling.learner().suggest(count);
        labelling.sheet.ask(Arrays.stream(windows)
                .mapToObj(window -> LabelSheet.Row.question(labelling.data, window))
                .toList());
        return windows.length;
    }
}
