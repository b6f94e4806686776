package org.sagaimu.cli.internal;

import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.report.TextTable;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.model.UnknownDetector;
import picocli.CommandLine.Option;

/** The flags that add the class unknown to a model. */
final class UnknownFlags {
    @Option(names = "--unknown", order = 3, description = "Predict unknown for motion that is unlike every class.")
    boolean unknown;

    @Option(
            names = "--false-alarms",
            paramLabel = "SHARE",
            order = 4,
            description =
                    "With --unknown, the share of held-out labelled windows that would be called unknown; 0.05 by default.")
    @Nullable
    Double falseAlarms;

    boolean given() {
        return unknown || falseAlarms != null;
    }

    /** The model in a file, with that class if it is asked for. */
    Model read(Path file, Progress progress) {
        Model model = Model.read(file);
        if (!given()) {
            return model;
        }
        double share = Objects.requireNonNullElse(falseAlarms, UnknownDetector.FALSE_ALARMS);
        Model wider = model.withUnknown(share, file.toString());
        progress.note(TextTable.format(
                "At most %.3g%% of %d held-out labelled windows would be called unknown. Expect more where the wearer or the device is less like the labels than those were.",
                100 * share, Objects.requireNonNull(model.unknown()).heldOutScores().length));
        return wider;
    }
}
