package org.sagaimu.api.internal.jobs;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sagaimu.api.internal.report.TextTable;
import org.sagaimu.data.internal.GravitySign;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Split;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.training.Scoring;
import org.sagaimu.nn.internal.engine.Engine;

/**
 * Scores a sample of windows again with the accelerometer's sign reversed. With labels, this finds the wrong sign even
 * for imported weights, which do not record where gravity pointed in training.
 */
final class SignCheck {
    private static final int FEWEST_WINDOWS = 30;
    private static final int MAX_WINDOWS = 128;
    private static final double CLEAR_GAIN = 0.25;

    private SignCheck() {}

    /** A warning if the other sign does far better than the {@code accuracy} that the model has on these windows. */
    static Optional<String> warning(Model model, Labelled labelled, LabelTrack track, double accuracy, Engine engine) {
        if (accuracy + CLEAR_GAIN > 1 || labelled.size() < FEWEST_WINDOWS) {
            return Optional.empty();
        }
        Labelled sample = Labelled.of(labelled.data(), track, Split.evenSample(labelled.windows(), MAX_WINDOWS));
        List<float[]> windows = sample.samples().stream()
                .map(window -> reversed(window, model.windowing()))
                .toList();
        double reversed = new Scoring(sample, track)
                .predictions(model.classes(), model.probabilities(windows, engine))
                .metrics()
                .accuracy();
        return reversed < accuracy + CLEAR_GAIN
                ? Optional.empty()
                : Optional.of(TextTable.format(
                        "The accuracy is about %.2f with the accelerometer's sign reversed, as between iOS and Android; %s.",
                        reversed, GravitySign.remedy(labelled.data())));
    }

    private static float[] reversed(float[] window, Windowing windowing) {
        List<Sensor> sensors = windowing.sensors();
        float[] reversed = window.clone();
        IntStream.range(0, window.length)
                .filter(i -> sensors.get(i / (Sensor.AXES * windowing.length()) % sensors.size()) == Sensor.ACC)
                .forEach(i -> reversed[i] = -window[i]);
        return reversed;
    }
}
