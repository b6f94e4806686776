package org.sagaimu.api.internal.jobs;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.deploy.internal.Exportable;
import org.sagaimu.deploy.internal.c.ByteMatrix;
import org.sagaimu.deploy.internal.fixed.FixedPoint;
import org.sagaimu.deploy.internal.fixed.Precision;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.settings.Settings;

/**
 * The numeric precision of an exported model.
 *
 * @param calibration recordings that set fixed point's scales, and that an export is checked on
 */
public record Quantisation(
        int bits, boolean q79, boolean aware, @Nullable Path calibration) {
    public static final Quantisation NONE = new Quantisation(32, false, false, null);

    public Quantisation {
        if (bits != 8 && bits != 16 && bits != 32) {
            throw new BadInputException("--bits", "there is no form with " + bits + " bits", "Give 8, 16 or 32");
        }
        if ((q79 && bits != 16) || (aware && bits == 32)) {
            throw new BadInputException("--bits", "--q7.9 needs 16 bits, and --aware 8 or 16", "Correct it");
        }
    }

    /** Whether only the weights are to be rounded, because the rest of the network has no fixed-point form. */
    boolean weightsAlone(Exportable model) {
        return bits == 8 && !aware && !FixedPoint.supports(model.network().graph());
    }

    /** Simulated ones if no recordings are given. */
    List<float[]> windows(Exportable model, Settings settings, Progress progress) {
        return calibration == null
                ? model.simulatedWindows(32)
                : Input.of(calibration)
                        .read(settings, model.windowing(), progress)
                        .allWindows();
    }

    /** Null where the arithmetic stays in floating point. */
    @Nullable
    FixedPoint fixedPoint(Exportable model, List<float[]> windows, Engine engine) {
        if (bits == 32 || weightsAlone(model)) {
            return null;
        } else if (calibration == null && FixedPoint.supports(model.network().graph())) {
            throw new BadInputException(
                    "--bits " + bits,
                    "fixed point takes its scales from recordings",
                    "Add --calibrate DATA, with recordings like those it was trained on");
        }
        return FixedPoint.calibrate(model.network(), new Precision(bits, q79, aware), windows, engine);
    }

    /** What the C in these numbers will predict. */
    float[][] predictions(Exportable model, @Nullable FixedPoint fixed, List<float[]> windows, Engine engine) {
        return fixed != null
                ? fixed.probabilities(windows)
                : (weightsAlone(model) ? ByteMatrix.rounded(model) : model).predictions(windows, engine);
    }
}
