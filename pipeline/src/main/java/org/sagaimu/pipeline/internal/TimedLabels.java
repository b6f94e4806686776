package org.sagaimu.pipeline.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Background;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Extent;
import org.sagaimu.data.internal.IntervalWindows;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.LabelledInterval;
import org.sagaimu.data.internal.Recording;
import org.sagaimu.data.internal.Split;
import org.sagaimu.data.internal.SplitBy;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.signal.Quantiles;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.downstream.internal.training.BoutDurations;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.settings.ClassifierKind;
import org.sagaimu.pipeline.internal.settings.LabelOptions;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.readers.internal.Datasets;

/**
 * The training labels of a run that decodes timelines, as intervals of time, and the time scale that they call for.
 *
 * @param setup in windows of that scale
 * @param windows those that were cut from the intervals, the audit's last
 * @param firstAudited the number of the audit's first window
 * @param decoder has the classes' durations and the background
 */
public record TimedLabels(Setup setup, IntervalWindows windows, int firstAudited, BoutDecoder decoder) {
    /** A segment with one class over this share of its time counts as labelled throughout. */
    private static final double WHOLE = 0.9;

    /** Whether a run with these settings decodes timelines. An audit for one that cannot is refused. */
    public static boolean apply(Dataset data, Settings settings) {
        String task = settings.task().toLowerCase(Locale.ROOT);
        boolean possible = isPossible(settings);
        if (!possible && !settings.labels().audit().isEmpty()) {
            throw new BadInputException(
                    "--audit",
                    "this run decodes no timeline, so it has no use for an audit",
                    "Leave it out, or learn an activity with the default recipe, a flat model and another split than by window");
        }
        return possible
                && (!settings.labels().audit().isEmpty()
                        || data.recordings().stream().anyMatch(recording -> changes(recording, task)));
    }

    /** Whether a run with these settings could decode timelines, and so could take an audit. */
    public static boolean isPossible(Settings settings) {
        return settings.timeline().decode()
                && !List.of("", LabelTrack.USER, LabelTrack.PLACEMENT)
                        .contains(settings.task().toLowerCase(Locale.ROOT))
                && !settings.architecture().hierarchical()
                && !settings.pretrain().aligns()
                && settings.classifier() != ClassifierKind.PROTOTYPES
                && !settings.window().stretch()
                && !settings.split().by().equals(SplitBy.WINDOW.id());
    }

    private static boolean changes(Recording recording, String track) {
        return recording.segments().stream().anyMatch(segment -> {
            List<LabelSpan> spans = recording.spans(segment, track);
            double labelledS = spans.stream()
                    .mapToDouble(span -> span.endS() - span.startS())
                    .sum();
            return spans.stream().map(LabelSpan::label).distinct().count() > 1
                    || (labelledS > 0 && labelledS < WHOLE * (segment.endS() - segment.startS()));
        });
    }

    /** Takes the labels of the training part. {@code asked} says whether the window and the reach are left to Saga. */
    static TimedLabels of(Setup read, Settings asked) {
        Settings settings = read.settings();
        String task = read.data().task(settings.task()).name();
        Dataset audit = settings.labels().audit().isEmpty()
                ? null
                : Datasets.labelled(read.data(), Path.of(settings.labels().audit()), task);
        List<String> names = Stream.concat(Stream.of(read.data()), Stream.ofNullable(audit))
                .flatMap(data -> LabelledInterval.all(data, task).stream())
                .map(interval -> interval.span().label())
                .distinct()
                .toList();
        String background =
                Background.among(names, settings.timeline().background()).orElse(LabelTrack.NONE_OF_THESE);
        Dataset data = Background.named(read.data(), task, background);
        List<LabelledInterval> moments =
                audit == null ? List.of() : training(Background.named(audit, task, background), task, read);
        Set<LabelSpan> audited = moments.stream().map(LabelledInterval::span).collect(Collectors.toSet());
        List<LabelledInterval> labelled = sampled(
                training(data, task, read).stream()
                        .filter(interval -> !audited.contains(interval.span())
                                || moments.stream().noneMatch(interval::coincides))
                        .toList(),
                read);
        List<LabelledInterval> all =
                Stream.concat(labelled.stream(), apart(moments)).toList();

        List<String> classes =
                all.stream().map(interval -> interval.span().label()).distinct().toList();
        if (classes.size() < 2) {
            throw new BadInputException(
                    "--task " + settings.task(),
                    read.splitsBy(SplitBy.NONE)
                            ? "fewer than two classes have a labelled window"
                            : "the training part has fewer than two classes",
                    read.splitsBy(SplitBy.NONE)
                            ? "Label at least two classes, in the recordings or with --labels"
                            : "Label more recordings, or use --split none");
        }
        double[] durationsS = BoutDurations.of(data, all, classes, new Machine(1, Progress.silent()).engine("cpu"));
        Setup setup = rescaled(read, data, asked, durationsS, all);
        IntervalWindows windows = IntervalWindows.centred(setup.data(), task, all);
        List<String> learned = setup.track(windows.data()).classes();
        double longestS = Arrays.stream(durationsS).max().orElseThrow();
        return new TimedLabels(
                setup,
                windows,
                windows.firstOf(labelled.size()),
                BoutDecoder.of(
                        learned.stream()
                                .mapToDouble(
                                        name -> classes.contains(name) ? durationsS[classes.indexOf(name)] : longestS)
                                .toArray(),
                        learned.indexOf(background)));
    }

    /** The parts of the intervals that lie in the training part, without the classes that the settings leave out. */
    private static List<LabelledInterval> training(Dataset data, String task, Setup read) {
        List<String> kept = read.settings().labels().classes();
        List<LabelledInterval> all = LabelledInterval.all(data, task).stream()
                .filter(interval ->
                        kept.isEmpty() || kept.contains(interval.span().label()))
                .toList();
        if (read.splitsBy(SplitBy.NONE)) {
            return all;
        }
        Map<Integer, List<Extent>> bySegment = bySegment(data, read.split().train());
        return all.stream()
                .flatMap(interval -> bySegment.getOrDefault(interval.segmentNumber(), List.of()).stream()
                        .flatMap(extent -> interval.between(extent.startS(), extent.endS()).stream()))
                .toList();
    }

    private static Map<Integer, List<Extent>> bySegment(Dataset data, int[] windows) {
        return Extent.of(data, windows).stream()
                .collect(Collectors.groupingBy(extent -> data.segmentNumber(extent.windows()[0])));
    }

    /** Moments of one class that touch were read as one interval. */
    public static Stream<LabelledInterval> apart(List<LabelledInterval> moments) {
        double lengthS = Quantiles.median(moments.stream().mapToDouble(LabelledInterval::durationS));
        return moments.stream()
                .flatMap(moment ->
                        moment.durationS() > 1.5 * lengthS ? moment.pieces(lengthS).stream() : Stream.of(moment));
    }

    /** Where only some labels are used, one label is a whole bout, or a window's length of a longer one. */
    private static List<LabelledInterval> sampled(List<LabelledInterval> intervals, Setup read) {
        LabelOptions options = read.settings().labels();
        if (!options.sampled() || intervals.isEmpty()) {
            return intervals;
        }
        List<LabelledInterval> pieces = intervals.stream()
                .flatMap(interval -> interval.pieces(read.data().windowing().durationS()).stream())
                .toList();
        LabelTrack track = new LabelTrack(
                read.settings().task(),
                pieces.stream().map(piece -> piece.span().label()).toList());
        return Arrays.stream(options.sample(
                        track,
                        IntStream.range(0, pieces.size()).toArray(),
                        read.settings().seed()))
                .mapToObj(pieces::get)
                .toList();
    }

    /** The run in windows of the chosen length, or shorter ones if most labels lie in segments that hold none. */
    private static Setup rescaled(
            Setup read, Dataset data, Settings asked, double[] durationsS, List<LabelledInterval> intervals) {
        Windowing windowing = data.windowing();
        Settings settings = read.settings();
        if (asked.window().automatic() && read.givenBackbone() == null) {
            int median = (int) Quantiles.median(intervals.stream()
                    .mapToDouble(interval -> interval.segment().samples().size()));
            int length = TimeScale.length(durationsS, settings.timeline().windowScale(), windowing.rateHz());
            windowing = windowing.resized(
                    Math.max(TimeScale.shortest(windowing.rateHz()), length <= median ? length : median / 2),
                    windowing.overlap());
            settings = settings.with("window.length", "0");
        }
        if (asked.pretrain().wearerReachS() == 0) {
            settings = settings.with("pretrain.wearer_reach_s", Double.toString(TimeScale.reachS(windowing)));
        }
        Dataset scaled = data.as(windowing).orElseThrow();
        UnaryOperator<int[]> within = part -> {
            Map<Integer, List<Extent>> extents = bySegment(data, part);
            return Arrays.stream(scaled.numbers())
                    .filter(window -> extents.getOrDefault(scaled.segmentNumber(window), List.of()).stream()
                            .anyMatch(extent -> scaled.offset(window) >= extent.from()
                                    && scaled.offset(window) + scaled.length() <= extent.to()))
                    .toArray();
        };
        Split split = read.split();
        return new Setup(
                read.input(),
                scaled,
                settings,
                new Split(
                        read.splitsBy(SplitBy.NONE) ? scaled.numbers() : within.apply(split.train()),
                        within.apply(split.validation()),
                        within.apply(split.test())),
                read.givenBackbone(),
                read.data());
    }
}
