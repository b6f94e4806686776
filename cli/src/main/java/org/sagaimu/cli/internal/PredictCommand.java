package org.sagaimu.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.report.TextTable;
import org.sagaimu.api.internal.report.TimelinePage;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.signal.Cutter;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.model.UnknownDetector;
import org.sagaimu.downstream.internal.prediction.ModelRunner;
import org.sagaimu.downstream.internal.prediction.TimelineBuilder;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.readers.internal.LiveTable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "predict", description = "Print a timeline of labels as CSV, from files or live from standard input.")
final class PredictCommand extends DataCommand {

    @CommandLine.Parameters(index = "0", paramLabel = "MODEL", description = "A model.safetensors.")
    Path model;

    @CommandLine.Parameters(
            index = "1",
            paramLabel = "DATA",
            description = "A file, a folder or a zip of recordings, or - for a table on standard input.")
    Path data;

    @Option(
            names = "--smooth",
            paramLabel = "N",
            arity = "0..1",
            fallbackValue = "3",
            order = 1,
            description = "Average the probabilities of the last N windows; 3 if N is left out.")
    int smoothing = 1;

    @Option(names = "--bouts", order = 2, description = "Merge consecutive windows of one class into one row.")
    boolean bouts;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            order = 5,
            description = "Also draw the timeline, with totals by class and by day.")
    @Nullable
    Path report;

    @Option(names = "--overwrite", order = 6, description = "Replace that file.")
    boolean overwrite;

    @Mixin
    UnknownFlags unknown;

    @Override
    public void run() {
        Overrides chosen = settings.overrides();
        Settings resolved = chosen.resolve();
        Progress progress = machine.machine().progress();
        Model stored = unknown.read(model, progress);
        double overlap = resolved.window().overlap();
        // An overlap in a file of settings is that of a training, and says nothing about predicting.
        boolean otherOverlap = settings.assignments.containsKey("window.overlap")
                && overlap != stored.windowing().overlap();
        ModelRunner work = new ModelRunner(
                otherOverlap ? stored.withOverlap(overlap) : stored,
                machine.machine().engine(resolved.engine()),
                progress,
                smoothing,
                bouts);
        requireFreeReport(
                Stream.concat(Stream.of(model, data), chosen.files().stream()).toList());
        List<ModelRunner.Entry> entries =
                data.toString().equals("-") ? live(work, resolved) : fromFiles(work, resolved);
        if (report != null) {
            TimelinePage.of(work.model().classes(), entries).write(report, progress);
        }
    }

    private void requireFreeReport(List<Path> inputs) {
        if (report != null) {
            AtomicFiles.requireNoInput(report, inputs);
            AtomicFiles.requireFree(report, overwrite);
        }
    }

    /** Prints each row as it comes. It keeps them only for a report, since live input may never end. */
    private List<ModelRunner.Entry> live(ModelRunner work, Settings resolved) {
        List<ModelRunner.Entry> kept = new ArrayList<>();
        Consumer<ModelRunner.Entry> printer = entry -> printLive(cells(entry, work));
        try (TimelineBuilder timeline = work.timeline(report == null ? printer : printer.andThen(kept::add))) {
            Cutter.Sink live = work.live(timeline);
            Windowing windowing = resolved.data().withAxes(work.model().windowing());
            windowing.axes().warningFor(work.model().windowing().axes()).ifPresent(work.progress()::warn);
            printLive(header(work));
            LiveTable.read(System.in, resolved.readOptions(), windowing, live, work.progress()::warn);
        } catch (OutputClosedException closed) {
            return kept;
        }
        return kept;
    }

    private List<ModelRunner.Entry> fromFiles(ModelRunner work, Settings resolved) {
        Dataset read = Input.of(data).read(resolved, work.model().windowing(), work.progress());
        requireFreeReport(read.files());
        boolean several = Arrays.stream(read.numbers())
                        .mapToObj(read::recordingName)
                        .distinct()
                        .limit(2)
                        .count()
                > 1;
        List<ModelRunner.Entry> kept = new ArrayList<>();
        Consumer<ModelRunner.Entry> printer = entry -> print(cells(entry, work), several);
        print(header(work), several);
        work.predict(read, report == null ? printer : printer.andThen(kept::add));
        return kept;
    }

    private List<String> header(ModelRunner work) {
        List<String> names = new ArrayList<>(List.of("start", "end", "label", "probability"));
        if (work.model().highLevel() != null) {
            names.addAll(List.of("high_label", "high_probability"));
        }
        if (unknown.given()) {
            names.add("unknown_score");
        }
        names.add("recording");
        return names;
    }

    private List<String> cells(ModelRunner.Entry entry, ModelRunner work) {
        int best = entry.label();
        List<String> cells = new ArrayList<>(List.of(
                TextTable.format("%.3f", entry.startS()),
                TextTable.format("%.3f", entry.endS()),
                work.model().classes().get(best),
                TextTable.format("%.4f", entry.probabilities()[best])));
        if (work.model().highLevel() != null) {
            ModelRunner.HighLevelPrediction high = entry.high();
            cells.addAll(
                    high == null
                            ? List.of("", "")
                            : List.of(high.label(), TextTable.format("%.4f", high.probability())));
        }
        if (unknown.given()) {
            cells.add(TextTable.format("%.4f", UnknownDetector.score(entry.probabilities())));
        }
        cells.add(entry.recording());
        return cells;
    }

    private static void print(List<String> cells, boolean withRecording) {
        System.out.writeBytes(TextTable.csvLine(withRecording ? cells : cells.subList(0, cells.size() - 1))
                .getBytes(UTF_8));
    }

    private static void printLive(List<String> cells) {
        print(cells, false);
        // This also flushes. Without it, a live run would go on for ever after its reader has gone.
        if (System.out.checkError()) {
            throw new OutputClosedException();
        }
    }

    /** Ends live input. {@link SagaCommand} decides whether the closed output is a failure. */
    private static final class OutputClosedException extends RuntimeException {
        private static final long serialVersionUID = 1;
    }
}
