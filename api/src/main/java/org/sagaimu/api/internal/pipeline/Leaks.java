package org.sagaimu.api.internal.pipeline;

import java.util.Arrays;
import java.util.List;
import org.sagaimu.api.internal.settings.Overrides;
import org.sagaimu.data.internal.Cover;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.SplitBy;
import org.sagaimu.downstream.internal.model.Backbone;
import org.sagaimu.downstream.internal.model.Provenance;

/** The ways in which training may have seen what a run is scored on. Each gives a warning, or none. */
public final class Leaks {
    private Leaks() {}

    public static List<String> throughSplit(Setup setup) {
        return warning(
                setup.settings().split().plan().by() == SplitBy.WINDOW,
                "The split by window leaks: neighbouring windows of one recording are in both the training and the test part, so the scores are higher than new recordings would get.");
    }

    public static List<String> throughBackbone(Setup setup, Backbone backbone) {
        Provenance origin = backbone.provenance();
        Provenance own = setup.provenance();
        return warning(
                origin.data().equals(own.data())
                        ? !origin.trainingPart().equals(own.trainingPart())
                        : setup.settings().hierarchy().used()
                                && trainedOnScored(origin, setup.cutAs(backbone.windowing()), setup),
                "The backbone was pretrained on another split of these data, so it may have seen the test windows, though not their labels.");
    }

    public static List<String> throughTeacher(Setup student, Teacher teacher) {
        return teacherWarning(trainedOnScored(teacher.model().provenance(), teacher.data(), student));
    }

    public static List<String> throughTeacher(Setup student, Setup teacher) {
        return teacherWarning(trainsOnScored(teacher, student));
    }

    private static List<String> teacherWarning(boolean leaks) {
        return warning(
                leaks,
                "The teacher was trained on moments that are scored here, so the scores are too high. Train both with the same --split and --seed.");
    }

    /** The {@code data} are the scored run's recordings, in the windows of the earlier one. */
    private static boolean trainedOnScored(Provenance earlier, Dataset data, Setup scored) {
        return earlier.data().equals(data.fingerprint())
                && trainsOnScored(
                        Setup.of(
                                data,
                                Overrides.NONE
                                        .withText(earlier.settings(), "the earlier run")
                                        .resolve()),
                        scored);
    }

    private static boolean trainsOnScored(Setup earlier, Setup scored) {
        Cover seen = new Cover(earlier.data(), earlier.split().train());
        return Arrays.stream(scored.scored().windows())
                .anyMatch(window -> seen.around(scored.data(), window).length > 0);
    }

    private static List<String> warning(boolean due, String text) {
        return due ? List.of(text) : List.of();
    }
}
