package org.sagaimu.experiments.internal.jobs;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Split;
import org.sagaimu.data.internal.signal.Cutter;
import org.sagaimu.data.internal.table.Warnings;
import org.sagaimu.downstream.internal.model.InputRange;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.experiments.internal.progress.Progress;
import org.sagaimu.experiments.internal.settings.Settings;
import org.sagaimu.experiments.internal.training.Machine;
import org.sagaimu.experiments.internal.training.Setup;
import org.sagaimu.nn.internal.engine.Engine;

/**
 * A model at work, on files or on windows as they come. Thread-safe.
 *
 * @param smoothing how many windows' probabilities are averaged; only earlier ones, so that live input gives the same
 */
public record Predicting(Model model, Settings settings, Machine machine, int smoothing) {
    private static final int MOST_JUDGED = 200;

    /** Live input is compared with the training data in groups of this many windows. */
    private static final int JUDGED_TOGETHER = 3;

    /** One window's answer. Its times are in seconds on the recording's clock. */
    public record Entry(String recording, double startS, double endS, float[] probabilities) {}

    public Predicting {
        if (smoothing < 1) {
            throw new BadInputException("--smooth", "the number of windows is " + smoothing, "Give 1 or more");
        }
    }

    public List<Entry> predict(Path path) {
        Dataset data = Setup.read(path, settings.data().options(), model.windowing(), machine.progress());
        warn(model.range(), path, data, machine.progress());
        float[][] probabilities = model.probabilities(data.allWindows(), machine.engine(settings.engine()));
        Deque<float[]> recent = new ArrayDeque<>();
        List<Entry> entries = new ArrayList<>();
        for (int window = 0; window < data.size(); window++) {
            String name = data.recordingName(window);
            String relative =
                    name.startsWith(path + "/") ? name.substring(path.toString().length() + 1) : name;
            entries.add(entry(
                    relative,
                    data.startS(window),
                    window > 0 && data.continuesInto(window - 1),
                    probabilities[window],
                    recent));
        }
        return entries;
    }

    /** Judges each recording on its own, since one bad file among many is the usual case. */
    static void warn(InputRange range, Path path, Dataset data, Progress progress) {
        Warnings warnings = new Warnings();
        IntStream.range(0, data.size())
                .boxed()
                .collect(Collectors.groupingBy(data::recording))
                .values()
                .forEach(windows -> {
                    int[] sample = Split.evenSample(
                            windows.stream().mapToInt(Integer::intValue).toArray(), MOST_JUDGED);
                    range.doubts(data.windows(sample), data.windowing())
                            .forEach(doubt -> warnings.add(data.recordingName(sample[0]), doubt));
                });
        warnings.lines(path.toString()).forEach(line -> progress.note("Warning: " + line));
    }

    /** Answers each window that it is given at once. It serves one stream. */
    public Consumer<Cutter.Cut> live(Consumer<Entry> answers) {
        Engine engine = machine.engine(settings.engine());
        Deque<float[]> recent = new ArrayDeque<>();
        Deque<float[]> judged = new ArrayDeque<>();
        Set<String> said = new HashSet<>();
        return cut -> {
            judged.add(cut.values());
            if (judged.size() > JUDGED_TOGETHER) {
                judged.remove();
            }
            model.range().doubts(List.copyOf(judged), model.windowing()).stream()
                    .filter(said::add)
                    .forEach(this::warn);
            answers.accept(entry(
                    "", cut.startS(), cut.continues(), model.probabilities(List.of(cut.values()), engine)[0], recent));
        };
    }

    public void warn(String doubt) {
        machine.progress().note("Warning: " + doubt);
    }

    private Entry entry(
            String recording, double startS, boolean continues, float[] probabilities, Deque<float[]> recent) {
        if (!continues) {
            recent.clear();
        } else if (recent.size() == smoothing) {
            recent.remove();
        }
        recent.add(probabilities);
        float[] mean = new float[probabilities.length];
        for (float[] earlier : recent) {
            for (int c = 0; c < mean.length; c++) {
                mean[c] += earlier[c] / recent.size();
            }
        }
        return new Entry(recording, startS, startS + model.windowing().durationS(), mean);
    }
}
