package org.sagaimu.downstream.internal.prediction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.Parallel;
import org.sagaimu.core.internal.Warnings;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.DeadChannels;
import org.sagaimu.data.internal.Split;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.signal.Cutter;
import org.sagaimu.downstream.internal.model.InputRange;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.inference.KeptSessions;

/**
 * Runs a model on files or live windows, and smooths its predictions. Thread-safe.
 *
 * @param kept the engine for one window at a time
 * @param smoothing how many windows' probabilities are averaged; only earlier ones, so that live input gives the same
 * @param bouts whether consecutive windows of one class are merged
 */
public record ModelRunner(
        Model model, Engine engine, KeptSessions kept, Progress progress, int smoothing, boolean bouts) {
    private static final int MAX_JUDGED = 200;
    private static final int WINDOWS_PER_BLOCK = 8192;

    /** One row of a timeline. Its times are in seconds on the recording's clock. */
    public record Entry(
            String recording,
            double startS,
            double endS,
            float[] probabilities,
            @Nullable HighLevelPrediction high) {
        /** The number of the most probable class. */
        public int label() {
            return Vectors.argmax(probabilities);
        }
    }

    /** The high-level model's prediction for the long window that holds a short one. */
    public record HighLevelPrediction(String label, double probability) {}

    public ModelRunner {
        if (smoothing < 1) {
            throw new BadInputException("--smooth", "the number of windows is " + smoothing, "Give 1 or more");
        }
    }

    public ModelRunner(Model model, Engine engine, Progress progress, int smoothing, boolean bouts) {
        this(model, engine, new KeptSessions(engine), progress, smoothing, bouts);
    }

    /** The timeline of recordings that were cut into the model's windows. */
    public List<Entry> predict(Dataset data) {
        List<Entry> entries = new ArrayList<>();
        predict(data, entries::add);
        return entries;
    }

    /** Passes on the rows of that timeline one by one, so that a long one need not be held. */
    public void predict(Dataset data, Consumer<Entry> rows) {
        warn(model.range(), data, progress);
        warnOfDeadChannels(model, data, progress);
        try (KeptSessions own = new KeptSessions(engine)) {
            predict(data, data.numbers(), windows -> model.probabilities(windows, data.size() == 1 ? kept : own), rows);
        }
    }

    /** The timeline of some windows, whose probabilities {@code classifier} gives. Every score is of such a timeline. */
    public void predict(
            Dataset data, int[] windows, Function<List<float[]>, float[][]> classifier, Consumer<Entry> rows) {
        try (TimelineBuilder timeline = timeline(rows)) {
            IntFunction<List<float[]>> blockAt = first -> data.windows(
                    Arrays.copyOfRange(windows, first, Math.min(windows.length, first + WINDOWS_PER_BLOCK)));
            Supplier<float[][]> next = () -> classifier.apply(blockAt.apply(0));
            for (int first = 0; first < windows.length; first += WINDOWS_PER_BLOCK) {
                List<float[]> block = blockAt.apply(first);
                float[][] probabilities = next.get();
                int following = first + WINDOWS_PER_BLOCK;
                if (following < windows.length) {
                    // The next block is classified while this one is decoded.
                    next = Parallel.start(() -> classifier.apply(blockAt.apply(following)));
                }
                for (int i = first; i < first + block.size(); i++) {
                    int window = windows[i];
                    boolean continues = i > 0 && windows[i - 1] == window - 1 && data.continuesInto(window - 1);
                    timeline.add(
                            data.shortName(data.recordingName(window)),
                            new Cutter.Cut(
                                    data.startS(window), data.durationS(window), continues, block.get(i - first)),
                            probabilities[i - first]);
                    if (!data.continuesInto(window)) {
                        timeline.end(data.segment(window).endS());
                    }
                }
            }
        }
    }

    public TimelineBuilder timeline(Consumer<Entry> predictions) {
        return new TimelineBuilder(model, smoothing, kept, bouts, predictions);
    }

    /** Judges each recording on its own, since one bad file among many is the usual case. */
    public static void warn(InputRange range, Dataset data, Progress progress) {
        Warnings warnings = new Warnings();
        IntStream.range(0, data.size())
                .boxed()
                .collect(Collectors.groupingBy(data::recording))
                .values()
                .forEach(windows -> {
                    int[] sample = Split.evenSample(
                            windows.stream().mapToInt(Integer::intValue).toArray(), MAX_JUDGED);
                    range.warnings(data.windows(sample), data.windowing())
                            .forEach(warning -> warnings.add(data.recordingName(sample[0]), warning));
                });
        warnings.lines(data.path().toString()).forEach(progress::warn);
        range.signWarning(data).ifPresent(progress::warn);
    }

    /** Says which channels were absent or stuck, and for how long. */
    public static void warnOfDeadChannels(Model model, Dataset data, Progress progress) {
        Warnings warnings = new Warnings();
        Windowing windowing = data.windowing();
        int step = Math.max(1, windowing.length() / windowing.stride());
        float[] samples = new float[data.channels() * data.length()];
        for (int first = 0, end = 0; first < data.size(); first = end) {
            DeadChannels channels = new DeadChannels(windowing);
            for (; end < data.size() && data.recording(end) == data.recording(first); end++) {
                if ((end - first) % step == 0) {
                    data.copy(end, samples);
                    channels.add(samples);
                }
            }
            String place = data.recordingName(first);
            double durationS = data.recordings().get(data.recording(first)).segments().stream()
                    .mapToDouble(segment -> segment.endS() - segment.startS())
                    .sum();
            channels.shares()
                    .forEach((name, share) -> warnings.count(
                            place,
                            "seconds in which " + name + " was missing or stuck (" + effectOfDeadChannels(model) + ")",
                            (long) Math.ceil(share * durationS)));
        }
        warnings.lines(data.path().toString()).forEach(progress::warn);
    }

    private static String effectOfDeadChannels(Model model) {
        return model.windowing().filling().zeroFill()
                ? "the model has learned to do without, at some cost in accuracy"
                : "this model has not learned to do without, so expect wrong labels";
    }

    /** Predicts each window as soon as it is given. It serves one stream. */
    public Cutter.Sink live(TimelineBuilder timeline) {

        Consumer<float[]> watch = model.range().watch(model.windowing(), progress::warn);
        DeadChannels channels = new DeadChannels(model.windowing());
        return new Cutter.Sink() {
            @Override
            public void add(Cutter.Cut window) {
                watch.accept(window.values());
                if (channels.add(window.values())) {
                    progress.warn(String.format(
                            Locale.ROOT,
                            "Missing or stuck at %.3f s: %s (%s).",
                            window.startS(),
                            String.join(", ", channels.shares().keySet()),
                            effectOfDeadChannels(model)));
                }
                timeline.add("", window, model.probabilities(List.of(window.values()), kept)[0]);
            }

            @Override
            public void end(Cutter.End segment) {
                timeline.end(segment.endS());
            }
        };
    }
}
