package org.sagaimu.pipeline.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.SampleSketch;
import org.sagaimu.data.internal.SplitBy;
import org.sagaimu.data.internal.Splitter;
import org.sagaimu.data.internal.TimeIndex;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.training.Teacher;
import org.sagaimu.nn.internal.store.Provenance;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pretrain.internal.PretrainedBackbone;

/** The ways in which training may have seen what a run is scored on. Each gives a warning, or none. */
public final class Leaks {
    private static final String TEACHER =
            "The teacher was trained on moments that are scored here, so the scores are too high. Train both with the same --split and --seed.";

    private Leaks() {}

    /** Through a split by window. */
    public static List<String> throughSplit(Setup setup) {
        return warning(
                setup.splitsBy(SplitBy.WINDOW),
                "The split by window leaks: neighbouring windows of one recording are in both the training and the test part, so the scores are higher than new recordings would get.");
    }

    /** Through the files that the settings name: a backbone or a teacher. */
    public static List<String> throughFiles(Plan plan) {
        PretrainedBackbone backbone = plan.setup().givenBackbone();
        Teacher teacher = plan.teacher();
        List<String> warnings = new ArrayList<>(
                warning(
                        backbone != null && sawScored(backbone.provenance(), backbone.windowing(), plan),
                        plan.setup().splitsBy(SplitBy.NONE)
                                ? "The backbone was pretrained on the recordings that the folds hold out, though not on their labels."
                                : "The backbone was pretrained on another split of these data, so it has seen scored windows, though not their labels."));
        warnings.addAll(warning(
                teacher != null
                        && sawScored(
                                teacher.model().provenance(), teacher.model().sparseWindowing(), plan),
                TEACHER));
        return warnings;
    }

    /** Through a teacher that is yet to be trained. */
    public static List<String> throughTeacher(Plan student, Plan teacher) {
        return warning(
                coversScored(teacher.setup().data(), teacher.setup().split().train(), student), TEACHER);
    }

    /** Whether a model or a backbone was trained on any of these windows, which have its own shape. */
    public static boolean trainedOn(Provenance origin, Dataset data) {
        return origin.samples().isEmpty()
                ? origin.data().equals(data.fingerprint())
                : SampleSketch.find(origin.samples(), data).length > 0;
    }

    private static boolean sawScored(Provenance origin, Windowing windowing, Plan plan) {
        Setup setup = plan.setup();
        // On an uneven clock, windows are recognised only if they are resampled in the same pieces as before.
        Dataset reread = windowing.equals(setup.data().windowing())
                ? setup.data()
                : setup.input().load(setup.settings(), windowing);
        return Stream.concat(Stream.of(setup.data(), reread), setup.data().as(windowing).stream())
                .distinct()
                .anyMatch(data -> coversScored(data, trainingWindows(origin, data), plan));
    }

    /** Without a sketch, the split can be repeated if the data are the same in every label. */
    private static int[] trainingWindows(Provenance origin, Dataset data) {
        if (!origin.samples().isEmpty()) {
            return SampleSketch.find(origin.samples(), data);
        } else if (!origin.data().equals(data.fingerprint())) {
            return new int[0];
        }
        Settings settings = Overrides.NONE
                .withText(origin.settings(), "the file's provenance")
                .resolve();
        return Splitter.split(data, settings.withSplitFor(data).split().plan(), settings.seed())
                .train();
    }

    private static boolean coversScored(Dataset data, int[] windows, Plan plan) {
        TimeIndex seen = new TimeIndex(data, windows);
        Labelled scored = plan.evaluation().scored();
        return Arrays.stream(scored.windows()).anyMatch(window -> seen.around(scored.data(), window).length > 0);
    }

    private static List<String> warning(boolean due, String text) {
        return due ? List.of(text) : List.of();
    }
}
