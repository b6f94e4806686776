package org.sagaimu.pipeline.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Background;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.IntervalWindows;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.LabelledInterval;
import org.sagaimu.data.internal.Split;
import org.sagaimu.data.internal.signal.Quantiles;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.readers.internal.NumericClasses;

/**
 * The labelled intervals that a finished model is adapted to, as windows of its own.
 *
 * @param classes the model's, and then those that it lacks
 * @param intervals for each one that gave any, its windows
 * @param durationsS for each class that the model lacks, the median length of its intervals
 * @param tooShort how many intervals gave no window
 */
public record Corrections(
        Dataset data,
        List<String> classes,
        List<Labelled> intervals,
        int[] unlabelled,
        double[] durationsS,
        int tooShort) {
    private static final int MAX_UNLABELLED = 600;

    /** Takes the labels of the settings' task. */
    public static Corrections of(Model model, Dataset read, Settings settings) {
        String task = read.taskWithBackground(settings.task()).name();
        BoutDecoder decoder = model.decoder();
        String background = decoder != null && decoder.background() >= 0
                ? model.classes().get(decoder.background())
                : settings.timeline().background();
        Dataset spelt = read.relabelled(
                read.recordings().stream()
                        .map(recording -> recording.renamed(task, name -> asSpeltIn(model.classes(), name)))
                        .toList(),
                List.of());
        Dataset named = decoder == null ? spelt : Background.named(spelt, task, background);
        List<LabelledInterval> all = LabelledInterval.all(named, task);
        IntervalWindows cut = decoder != null && !all.isEmpty()
                ? IntervalWindows.centred(named, task, all)
                : IntervalWindows.of(named, task, List.of(), settings.data().purity(), /* overlapping= */ true);
        List<String> lost = cut.lostClasses(task);
        if (cut.windows().length == 0 || !lost.isEmpty()) {
            throw new BadInputException(
                    "--task " + task,
                    String.format(
                            Locale.ROOT,
                            "no label%s covers one of the model's windows, which last %.1f s",
                            lost.isEmpty() ? "" : " of " + String.join(" or ", lost),
                            model.windowing().durationS()),
                    "Give longer intervals with --labels");
        }
        LabelTrack track = cut.data().track(task);
        List<String> added = Arrays.stream(cut.windows())
                .mapToObj(track::className)
                .filter(name -> !model.classes().contains(name))
                .distinct()
                .sorted()
                .toList();
        added.forEach(name -> requireNoMisspelling(name, model.classes()));
        List<String> classes =
                Stream.concat(model.classes().stream(), added.stream()).toList();
        List<Labelled> intervals = IntStream.range(0, cut.counts().length)
                .filter(interval -> cut.counts()[interval] > 0)
                .mapToObj(interval -> IntStream.range(cut.firstOf(interval), cut.firstOf(interval + 1))
                        .toArray())
                .map(windows -> new Labelled(
                        cut.data(),
                        windows,
                        Arrays.stream(windows)
                                .map(window -> classes.indexOf(track.className(window)))
                                .toArray(),
                        classes.size()))
                .toList();
        return new Corrections(
                cut.data(),
                classes,
                intervals,
                Split.evenSample(
                        Arrays.stream(named.numbers())
                                .filter(window -> track.label(window) == LabelTrack.NONE)
                                .toArray(),
                        MAX_UNLABELLED),
                added.stream()
                        .mapToDouble(name -> Quantiles.median(all.stream()
                                .filter(interval -> interval.span().label().equals(name))
                                .mapToDouble(LabelledInterval::durationS)))
                        .toArray(),
                cut.tooShort().size());
    }

    /** The windows of all intervals. */
    public int[] windows() {
        return intervals.stream()
                .flatMapToInt(interval -> Arrays.stream(interval.windows()))
                .toArray();
    }

    /** The class of each of those. */
    public int[] labels() {
        return intervals.stream()
                .flatMapToInt(interval -> Arrays.stream(interval.labels()))
                .toArray();
    }

    /** pandas saves a class such as 1 as 1.0 once a cell is empty. */
    private static String asSpeltIn(List<String> known, String name) {
        return known.contains(name)
                ? name
                : known.stream()
                        .filter(own -> NumericClasses.whole(own).equals(NumericClasses.whole(name)))
                        .findFirst()
                        .orElse(name);
    }

    private static void requireNoMisspelling(String name, List<String> known) {
        known.stream().filter(name::equalsIgnoreCase).findFirst().ifPresent(own -> {
            throw new BadInputException(
                    "--labels",
                    "the class " + name + " is called " + own + " in the model",
                    "Spell it as the model does, or give a new class another name");
        });
    }
}
