package org.sagaimu.pipeline.internal.cohort;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sagaimu.core.internal.Parallel;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.internal.Background;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.Recording;
import org.sagaimu.data.internal.wear.NonWear;
import org.sagaimu.data.internal.wear.WearOptions;
import org.sagaimu.downstream.internal.counting.CycleCounter;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.prediction.ModelRunner;
import org.sagaimu.nn.internal.engine.Engine;

/** Makes the {@link Timeline}s of a dataset from a model's predictions. */
public record Timelines(Model model, Dataset data, WearOptions wear, TimelineRequest request) {
    /** Shorter remains of a bout beside a time of non-wear are rounding. */
    private static final double SLACK_S = 1e-3;

    /** A bout's samples are found by its times, so counting needs them to be unique. */
    public Timelines {
        if (request.counts()) {
            data.requireOneClockEach();
        }
    }

    /** Runs the model. */
    public List<Timeline> predict(Engine engine, Progress progress) {
        return of(new ModelRunner(model, engine, progress, request.smoothing(), true).predict(data));
    }

    /** One for each recording that has any of these bouts. */
    public List<Timeline> of(List<ModelRunner.Entry> bouts) {
        Map<String, List<ModelRunner.Entry>> byName =
                bouts.stream().collect(Collectors.groupingBy(ModelRunner.Entry::recording));
        return data.recordings().stream()
                .flatMap(recording -> Stream.ofNullable(byName.remove(data.shortName(recording.name())))
                        .map(own -> of(recording, own)))
                .toList();
    }

    private Timeline of(Recording recording, List<ModelRunner.Entry> predicted) {
        List<LabelSpan> notWorn = NonWear.in(recording, data.windowing(), wear);
        Stream<Timeline.Bout> worn = Parallel.flatMap(predicted, bout -> wornParts(bout, notWorn, recording)).stream();
        String name = data.shortName(recording.name());
        String ownName =
                name.equals(data.path().toString()) ? String.valueOf(data.path().getFileName()) : name;
        String user = recording.labels().getOrDefault(LabelTrack.USER, "");
        return new Timeline(
                user.isEmpty() ? ownName : user,
                name,
                request.offsets(data, recording),
                Stream.concat(
                                worn,
                                notWorn.stream()
                                        .map(period -> new Timeline.Bout(
                                                period.startS(), period.endS(), NonWear.LABEL, 1, Timeline.NO_COUNT)))
                        .sorted(Comparator.comparingDouble(Timeline.Bout::startS))
                        .toList());
    }

    private List<Timeline.Bout> wornParts(ModelRunner.Entry bout, List<LabelSpan> notWorn, Recording recording) {
        List<Timeline.Bout> parts = new ArrayList<>();
        double fromS = bout.startS();
        for (int i = 0; i <= notWorn.size(); i++) {
            double toS =
                    i < notWorn.size() ? Math.min(bout.endS(), notWorn.get(i).startS()) : bout.endS();
            if (toS > fromS + SLACK_S) {
                parts.add(new Timeline.Bout(
                        fromS,
                        toS,
                        model.classes().get(bout.label()),
                        bout.probabilities()[bout.label()],
                        count(recording, fromS, toS, bout.label())));
            }
            fromS = i < notWorn.size() ? Math.max(fromS, notWorn.get(i).endS()) : toS;
        }
        return parts;
    }

    /** The cycles in a bout, if they are asked for. The background has none, whatever its motion. */
    public int count(Recording recording, double startS, double endS, int label) {
        String name = model.classes().get(label);
        boolean background = name.equals(Background.NAME)
                || (model.decoder() != null && model.decoder().background() == label);
        OptionalDouble cycles =
                request.counts() && !background ? CycleCounter.count(recording, startS, endS) : OptionalDouble.empty();
        return cycles.isEmpty()
                ? Timeline.NO_COUNT
                : (int) Math.round(cycles.getAsDouble() * request.countFactors().getOrDefault(name, 1.0));
    }
}
