package org.sagaimu.downstream.internal.training;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.downstream.internal.model.Encoder;
import org.sagaimu.downstream.internal.neural.Probe;
import org.sagaimu.nn.internal.engine.Engine;

/** An encoder's embedding of each labelled window of a dataset, on which probes are fitted and scored. */
public final class Probing {
    private final Labelled labelled;
    private final LabelTrack track;
    private final float[][] embeddings;
    private final Engine engine;

    public Probing(Encoder encoder, Dataset data, LabelTrack track, Engine engine) {
        this.track = track;
        this.engine = engine;
        labelled = Labelled.of(data, track, IntStream.range(0, data.size()).toArray());
        embeddings = encoder.embed(labelled.samples(), engine);
    }

    public Labelled labelled() {
        return labelled;
    }

    public List<float[]> embeddings(int[] windows) {
        return Arrays.stream(windows)
                .mapToObj(window -> embeddings[Arrays.binarySearch(labelled.windows(), window)])
                .toList();
    }

    public Probe fit(Labelled training, long seed) {
        return Probe.fit(embeddings(training.windows()), training.labels(), training.classes(), seed, engine);
    }

    /** The predictions for {@code scored} of a probe that is fitted to {@code training}. */
    public Predictions predictions(Labelled training, Labelled scored, long seed) {
        return new Predictions(
                track.classes(),
                scored.labels(),
                fit(training, seed).probabilities(embeddings(scored.windows()), engine),
                track.name().equals(LabelTrack.USER));
    }
}
