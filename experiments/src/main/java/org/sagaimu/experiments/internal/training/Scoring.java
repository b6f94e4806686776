package org.sagaimu.experiments.internal.training;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.metrics.Metrics;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.nn.internal.engine.Engine;

/** Scores a model on labelled windows. */
public final class Scoring {
    private Scoring() {}

    /** Classes are matched by name. One that the model does not know is listed after its own, and is always missed. */
    public static Metrics score(Model model, Labelled labelled, LabelTrack track, Engine engine) {
        List<String> names = Stream.concat(model.classes().stream(), track.classes().stream())
                .distinct()
                .toList();
        int[] labels = Arrays.stream(labelled.labels())
                .map(label -> names.indexOf(track.classes().get(label)))
                .toArray();
        float[][] probabilities = model.probabilities(labelled.samples(), engine);
        return Metrics.of(names, labels, probabilities, track.name().equals("user"));
    }
}
