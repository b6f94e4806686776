package org.sagaimu.downstream.internal.training;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.downstream.internal.Classifier;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.nn.internal.engine.Engine;

/** Scores a model on labelled windows. */
public final class Scoring {
    private Scoring() {}

    public static Predictions predictions(Model model, Labelled labelled, LabelTrack track, Engine engine) {
        return predictions(model.classes(), model.probabilities(labelled.samples(), engine), labelled, track);
    }

    /** The predictions of a classifier that has the track's classes. */
    public static Predictions predictions(Classifier classifier, Labelled labelled, LabelTrack track, Engine engine) {
        return predictions(
                track.classes(),
                classifier.probabilities(labelled.samples(), labelled.data().length(), engine),
                labelled,
                track);
    }

    /** Classes are matched by name. One that the model does not know is listed after its own, and is always missed. */
    public static Predictions predictions(
            List<String> known, float[][] probabilities, Labelled labelled, LabelTrack track) {
        List<String> names = Stream.concat(known.stream(), track.classes().stream())
                .distinct()
                .toList();
        int[] labels = Arrays.stream(labelled.labels())
                .map(label -> names.indexOf(track.classes().get(label)))
                .toArray();

        return new Predictions(names, labels, probabilities, track.name().equals(LabelTrack.USER));
    }
}
