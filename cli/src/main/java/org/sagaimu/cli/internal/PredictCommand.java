package org.sagaimu.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.jobs.CohortJob;
import org.sagaimu.api.internal.report.TimelinePage;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.progress.KeptWarnings;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Recording;
import org.sagaimu.data.internal.UtcOffsets;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.signal.Cutter;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.prediction.Bouts;
import org.sagaimu.downstream.internal.prediction.ModelRunner;
import org.sagaimu.downstream.internal.prediction.TimelineBuilder;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.cohort.CountFactors;
import org.sagaimu.pipeline.internal.cohort.Timeline;
import org.sagaimu.pipeline.internal.cohort.TimelineRequest;
import org.sagaimu.pipeline.internal.cohort.Timelines;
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

    @Option(names = "--probabilities", order = 2, description = "Add a column with each class's probability.")
    boolean probabilities;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            order = 5,
            description = "Also draw the timeline, with totals by class and by day.")
    @Nullable
    Path report;

    @Option(
            names = "--totals",
            paramLabel = "FILE.csv",
            order = 5,
            description = "Write the minutes and bouts of each user, day and class. The same command resumes it.")
    @Nullable
    Path totals;

    @Option(names = "--overwrite", order = 6, description = "Replace those files.")
    boolean overwrite;

    @Option(
            names = "--count",
            order = 7,
            description = "Count the steps, strokes or repetitions of each bout, with --bouts or --totals.")
    boolean count;

    @Option(
            names = "--counted",
            paramLabel = "FILE.csv",
            order = 7,
            description = "Bouts that you have counted, which settle what one count of their class is.")
    @Nullable
    Path counted;

    @Option(
            names = "--zone",
            paramLabel = "ZONE",
            order = 8,
            description = "The wearers' time zone, such as Europe/Berlin; the files' own offsets by default.")
    String zone = "";

    @Option(names = "--dates", order = 8, description = "Print start and end as dates and times.")
    boolean dates;

    @Mixin
    UnknownFlags unknown;

    @CommandLine.ParentCommand
    SagaCommand saga;

    @Override
    public void run() {
        Overrides chosen = settings.overrides();
        Settings resolved = chosen.resolve();
        KeptWarnings progress = new KeptWarnings(machine.machine().progress());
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
        requireFlagsFit();
        requireFree(Stream.of(
                        List.of(model, data),
                        chosen.files(),
                        Stream.ofNullable(counted).toList())
                .flatMap(List::stream)
                .toList());
        TimelineRequest request = new TimelineRequest(
                smoothing,
                zone,
                count,
                counted == null ? Map.of() : CountFactors.of(counted, data, resolved, work.model(), progress));
        List<Timeline> timelines = isLive()
                ? live(work, resolved)
                : totals == null ? fromFiles(work, resolved, request) : cohort(work, resolved, request, totals);
        if (report != null && !timelines.isEmpty()) {
            TimelinePage.of(model.toString(), work.model().classes(), timelines, progress.warnings())
                    .write(report, progress);
        }
    }

    private boolean isLive() {
        return data.toString().equals("-");
    }

    private void requireFlagsFit() {
        if (isLive() && (totals != null || count || dates || !zone.isEmpty())) {
            throw new BadInputException(
                    "live input",
                    "--totals, --count, --zone and --dates need the whole recording",
                    "Save it as a file, or leave them out");
        } else if (count && !bouts && totals == null) {
            throw new BadInputException("--count", "a count is of a whole bout", "Add --bouts or --totals");
        } else if (probabilities && totals != null) {
            throw new BadInputException(
                    "--probabilities", "--totals keeps no probabilities of other classes", "Leave out one of the two");
        } else if (counted != null && !count) {
            throw new BadInputException("--counted", "nothing is counted", "Add --count");
        }
    }

    private void requireFree(List<Path> inputs) {
        for (Path file : Stream.of(report, totals).filter(Objects::nonNull).toList()) {
            AtomicFiles.requireNoInput(file, inputs);
            AtomicFiles.requireFree(file, overwrite);
        }
    }

    /** Prints each row as it comes. It keeps them only for a report, since live input may never end. */
    private List<Timeline> live(ModelRunner work, Settings resolved) {
        TimelineCsv csv = new TimelineCsv(work.model(), unknown.given(), probabilities, false, false, false);
        List<ModelRunner.Entry> kept = new ArrayList<>();
        Consumer<ModelRunner.Entry> printer = entry -> printLive(csv.row(entry, UtcOffsets.LOCAL, Timeline.NO_COUNT));
        try (TimelineBuilder timeline = work.timeline(report == null ? printer : printer.andThen(kept::add))) {
            Cutter.Sink live = work.live(timeline);
            Windowing windowing = resolved.data().withAxes(work.model().windowing());
            windowing.axes().warningFor(work.model().windowing().axes()).ifPresent(work.progress()::warn);
            printLive(csv.header());
            LiveTable.read(System.in, resolved.readOptions(), windowing, live, work.progress()::warn);
        } catch (OutputClosedException closed) {
            return List.of(Timeline.ofLive(work.model().classes(), Bouts.of(kept)));
        }
        return List.of(Timeline.ofLive(work.model().classes(), Bouts.of(kept)));
    }

    private List<Timeline> fromFiles(ModelRunner work, Settings resolved, TimelineRequest request) {
        Dataset read = Input.of(data).read(resolved, work.model().windowing(), work.progress());
        requireFree(read.files());
        Map<String, Recording> byName = new HashMap<>();
        read.recordings().stream()
                .filter(recording -> recording.windows(read.windowing()) > 0)
                .forEach(recording -> byName.put(read.shortName(recording.name()), recording));
        TimelineCsv csv =
                new TimelineCsv(work.model(), unknown.given(), probabilities, count, dates, byName.size() > 1);
        Timelines timelines = new Timelines(work.model(), read, resolved.wear(), request);
        Map<String, UtcOffsets> offsets = new HashMap<>();
        byName.forEach((name, recording) -> offsets.put(
                name,
                csv.checked(
                        request.offsets(read, recording),
                        name,
                        recording.segments().get(0).startS())));
        List<ModelRunner.Entry> kept = new ArrayList<>();
        print(csv.header());
        try (Bouts merged = new Bouts(kept::add)) {
            Consumer<ModelRunner.Entry> printer = entry -> print(csv.row(
                    entry,
                    Objects.requireNonNull(offsets.get(entry.recording())),
                    timelines.count(
                            Objects.requireNonNull(byName.get(entry.recording())),
                            entry.startS(),
                            entry.endS(),
                            entry.label())));
            work.predict(read, report == null ? printer : printer.andThen(merged));
        }
        return timelines.of(kept);
    }

    /** A cohort's rows would be too many to print, so only its bouts are, if they are asked for. */
    private List<Timeline> cohort(ModelRunner work, Settings resolved, TimelineRequest request, Path table) {
        TimelineCsv csv = new TimelineCsv(work.model(), false, false, count, dates, true);
        List<Timeline> kept = new ArrayList<>();
        if (bouts) {
            print(csv.boutHeader());
        }
        new CohortJob(work.model(), data, resolved, request, table)
                .run(saga.workers, new Machine(machine.machine().threads(), work.progress()), timeline -> {
                    if (bouts) {
                        timeline.bouts().forEach(bout -> print(csv.row(bout, timeline)));
                    }
                    if (report != null) {
                        kept.add(timeline);
                    }
                });
        return kept;
    }

    private static void print(String line) {
        System.out.writeBytes(line.getBytes(UTF_8));
    }

    private static void printLive(String line) {
        print(line);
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
