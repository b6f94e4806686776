package org.sagaimu.downstream.internal.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.internal.Background;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Extent;
import org.sagaimu.data.internal.LabelTimeline;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.Origin;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.downstream.internal.metrics.TimelineScores;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.prediction.Bouts;
import org.sagaimu.downstream.internal.prediction.ModelRunner;
import org.sagaimu.nn.internal.engine.Engine;

/**
 * Scores a model through the timeline that {@code predict} would give.
 *
 * @param scope ascending: the scored windows, and the others of the time that is scored
 */
public record Scoring(Labelled scored, int[] scope, LabelTrack track) {
    /** On the time of the scored windows alone. */
    public Scoring(Labelled scored, LabelTrack track) {
        this(scored, Arrays.stream(scored.windows()).sorted().toArray(), track);
    }

    /** The model's predictions for the windows, and for the frames where the class changes over time. */
    public Predictions predictions(Model model, Engine engine) {
        return predictions(model, windows -> model.probabilities(windows, engine), engine);
    }

    /** With another form of the model's classifier, such as its fixed-point one. */
    public Predictions predictions(Model model, Function<List<float[]>, float[][]> classifier, Engine engine) {
        Dataset data = scored.data();
        ModelRunner runner = new ModelRunner(model, engine, Progress.silent(), 1, false);
        BoutDecoder decoder = model.decoder();
        boolean timed = decoder != null
                || data.recorded().recordings().stream()
                        .anyMatch(recording -> recording.timedTracks().contains(track.name()));
        List<Extent> extents = Extent.of(data, timed ? scope : scored.windows()).stream()
                .filter(this::hasLabel)
                .toList();
        Dataset run = decoder == null ? data : dense(extents, model.windowing(), decoder);
        int[] windows = decoder == null
                ? extents.stream()
                        .flatMapToInt(extent -> Arrays.stream(extent.windows()))
                        .toArray()
                : run.numbers();
        List<ModelRunner.Entry> rows = new ArrayList<>();
        runner.predict(run, windows, classifier, rows::add);

        List<String> names = names(model.classes());
        int background =
                decoder != null && decoder.background() >= 0 ? decoder.background() : names.indexOf(Background.NAME);
        Map<Integer, float[]> byWindow = new HashMap<>();
        List<TimelineScores.Frames> frames = new ArrayList<>();
        int first = 0;
        for (int number = 0; number < extents.size(); number++) {
            Extent extent = extents.get(number);
            int count = decoder == null
                    ? extent.windows().length
                    : run.recordings().get(number).windows(run.windowing());
            List<ModelRunner.Entry> own = rows.subList(first, first + count);
            for (int i = 0; i < extent.windows().length; i++) {
                int window = extent.windows()[i];
                int row = decoder == null ? i : rowAt(own, data.startS(window) + data.durationS(window) / 2);
                byWindow.put(window, own.get(row).probabilities());
            }
            if (timed) {
                frames.add(frames(extent, Bouts.of(own), names, background));
            }
            first += count;
        }
        return predictions(
                        model.classes(),
                        Arrays.stream(scored.windows()).mapToObj(byWindow::get).toArray(float[][]::new))
                .with(frames);
    }

    private boolean hasLabel(Extent extent) {
        return Arrays.stream(extent.windows()).anyMatch(window -> track.label(window) != LabelTrack.NONE)
                || !extent.recording().spans(extent.segment(), track.name()).isEmpty();
    }

    /** Each extent as a recording of the model's windows, with enough around it for the decoder to settle. */
    private Dataset dense(List<Extent> extents, Windowing model, BoutDecoder decoder) {
        Dataset data = scored.data();
        int margin = decoder.lagRows(model.strideS()) * model.stride() + model.length();
        return new Dataset(
                data.windowing().resized(model.length(), model.overlap()),
                data.purity(),
                extents.stream()
                        .map(extent -> extent.recording()
                                .with(Map.of(), Set.of(), List.of(extent.widened(margin, model.stride()))))
                        .toList(),
                Origin.NONE);
    }

    /** The last row that starts by this time, or the first. */
    private static int rowAt(List<ModelRunner.Entry> rows, double timeS) {
        ModelRunner.Entry key = new ModelRunner.Entry("", timeS, timeS, new float[0], null);
        int found = Collections.binarySearch(rows, key, Comparator.comparingDouble(ModelRunner.Entry::startS));
        return found >= 0 ? found : Math.max(0, -found - 2);
    }

    /** Frames count from the start of the segment, and each has the classes at its middle. */
    private TimelineScores.Frames frames(
            Extent extent, List<ModelRunner.Entry> bouts, List<String> names, int background) {
        LabelTimeline labels = new LabelTimeline();
        extent.recording().spans(extent.segment(), track.name()).forEach(labels::add);
        double originS = extent.segment().startS();
        double[] timesS = LongStream.range(Math.round((extent.startS() - originS) / TimelineScores.FRAME_S), (long)
                        ((extent.endS() - originS) / TimelineScores.FRAME_S))
                .mapToDouble(frame -> originS + (frame + 0.5) * TimelineScores.FRAME_S)
                .toArray();
        return new TimelineScores.Frames(
                Arrays.stream(timesS)
                        .mapToInt(timeS -> names.indexOf(labels.at(timeS)))
                        .toArray(),
                Arrays.stream(timesS)
                        .mapToInt(timeS -> {
                            ModelRunner.Entry bout = bouts.get(rowAt(bouts, timeS));
                            return timeS < bout.endS() ? bout.label() : -1;
                        })
                        .toArray(),
                background);
    }

    /** The predictions of the scored windows, given their probabilities for the classes that a model knows. */
    public Predictions predictions(List<String> known, float[][] probabilities) {
        List<String> names = names(known);
        int[] labels = Arrays.stream(scored.labels())
                .map(label -> names.indexOf(track.classes().get(label)))
                .toArray();
        return new Predictions(names, labels, probabilities, track.name().equals(LabelTrack.USER));
    }

    /** Classes are matched by name. One that the model does not know is listed after its own, and is always missed. */
    private List<String> names(List<String> known) {
        return Stream.concat(known.stream(), track.classes().stream())
                .distinct()
                .toList();
    }
}
