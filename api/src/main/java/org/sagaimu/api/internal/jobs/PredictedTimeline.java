package org.sagaimu.api.internal.jobs;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.LabelledInterval;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.prediction.ModelRunner;
import org.sagaimu.nn.internal.engine.Engine;

/** The bouts that a model predicts for all of some recordings, to be looked up by time. */
public final class PredictedTimeline {
    private final Dataset data;
    private final List<String> classes;
    private final Map<String, NavigableMap<Double, ModelRunner.Entry>> bouts = new HashMap<>();
    private final double[] shares;

    /** Predicts the recordings, which may be cut into windows of another length. {@code classifier} is the model's own or stands in for it. */
    public PredictedTimeline(
            Model model, Function<List<float[]>, float[][]> classifier, Dataset recordings, Engine engine) {
        data = recordings
                .as(recordings
                        .windowing()
                        .resized(model.windowing().length(), model.windowing().overlap()))
                .orElseThrow();
        classes = model.classes();
        shares = new double[classes.size()];
        double recordedS = data.recordings().stream()
                .flatMap(recording -> recording.segments().stream())
                .mapToDouble(segment -> segment.endS() - segment.startS())
                .sum();
        new ModelRunner(model, engine, Progress.silent(), 1, true).predict(data, data.numbers(), classifier, bout -> {
            bouts.computeIfAbsent(bout.recording(), absent -> new TreeMap<>()).put(bout.startS(), bout);
            shares[bout.label()] += (bout.endS() - bout.startS()) / recordedS;
        });
    }

    /** The class in the middle of a moment, or {@link LabelTrack#NO_CLASS} where the model predicts nothing. */
    public String at(LabelledInterval moment) {
        double middleS = (moment.span().startS() + moment.span().endS()) / 2;
        Map.Entry<Double, ModelRunner.Entry> bout = bouts.getOrDefault(
                        data.shortName(moment.recording().name()), Collections.emptyNavigableMap())
                .floorEntry(middleS);
        return bout == null || middleS >= bout.getValue().endS()
                ? LabelTrack.NO_CLASS
                : classes.get(bout.getValue().label());
    }

    /** The share of the recorded time that a class gets. */
    public double share(String name) {
        return classes.contains(name) ? shares[classes.indexOf(name)] : 0;
    }
}
