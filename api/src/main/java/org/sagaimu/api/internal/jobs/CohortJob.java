package org.sagaimu.api.internal.jobs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sagaimu.api.internal.report.TextTable;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.Parallel;
import org.sagaimu.core.internal.Sha256;
import org.sagaimu.core.internal.WholeFiles;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.cohort.ParticipantTask;
import org.sagaimu.pipeline.internal.cohort.Timeline;
import org.sagaimu.pipeline.internal.cohort.TimelineRequest;
import org.sagaimu.pipeline.internal.cohort.Totals;
import org.sagaimu.pipeline.internal.measure.Workers;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.text.FileKey;
import org.sagaimu.pipeline.internal.text.Json;
import org.sagaimu.pipeline.internal.text.Resources;
import org.sagaimu.readers.internal.Datasets;
import org.sagaimu.readers.internal.Participant;

/**
 * Predicts a dataset one participant at a time. Each one's result waits in a folder beside the table of totals until all are
 * done, so the same command goes on after a kill, and memory does not grow with the cohort.
 */
public record CohortJob(Model model, Path data, Settings settings, TimelineRequest request, Path table) {
    /** Passes each recording's timeline on in the order of the dataset, and then writes the table. */
    public void run(Workers workers, Machine machine, Consumer<Timeline> timelines) {
        Progress progress = machine.progress();
        List<Participant> participants = Datasets.participants(data, settings.readOptions());
        AtomicFiles.requireNoInput(
                table,
                Stream.concat(
                                Stream.of("manifest.csv"),
                                participants.stream().flatMap(one -> one.recordings().stream()))
                        .map(data::resolve)
                        .toList());
        Path folder = table.resolveSibling("." + table.getFileName() + ".parts");
        Path modelFile = folder.resolve(OutputFolder.MODEL);
        FolderLock lock = new FolderLock(folder);
        try (lock) {
            model.write(modelFile);
            String job = FileKey.of(
                    Resources.version(),
                    Sha256.ofFile(modelFile.toString()),
                    settings.toml(),
                    request,
                    Files.isDirectory(data) ? "" : WholeFiles.stamp(data.toString()));
            Function<Participant, Path> part = participant -> folder.resolve(FileKey.of(job, participant) + ".json");
            predictMissing(participants, part, modelFile, workers, machine);
            Totals totals = new Totals(model.classes());
            Set<String> warnings = new LinkedHashSet<>();
            List<String> skipped = new ArrayList<>();
            for (Participant participant : participants) {
                ParticipantTask.Result result = read(part.apply(participant));
                result.timelines().forEach(timelines.andThen(totals::add));
                warnings.addAll(result.warnings());
                warnings.addAll(Timeline.overlaps(result.timelines()));
                skipped.addAll(result.skipped());
            }
            warnings.forEach(progress::warn);
            skipped.forEach(reason -> progress.warn("Left out of the totals: " + reason));
            if (!totals.users().isEmpty()) {
                AtomicFiles.write(table, csv(totals).csv());
            }
            Arrays.stream(Objects.requireNonNull(folder.toFile().listFiles()))
                    .forEach(file -> WholeFiles.delete(file.toPath()));
            WholeFiles.delete(folder);
            if (totals.users().isEmpty()) {
                throw new BadInputException(
                        data.toString(), "none of its recordings could be predicted", "Correct the faults above");
            }
            progress.note("Totals of " + totals.users().size() + " users: " + table);
        }
    }

    private void predictMissing(
            List<Participant> participants,
            Function<Participant, Path> part,
            Path modelFile,
            Workers workers,
            Machine machine) {
        List<Participant> missing = participants.stream()
                .filter(participant -> !Files.exists(part.apply(participant)))
                .toList();
        AtomicInteger done = new AtomicInteger(participants.size() - missing.size());
        if (done.get() > 0) {
            machine.progress().note("Resuming: " + done + " of " + participants.size() + " participants are done.");
        }
        try (Progress.Meter meter = machine.progress().start("Participants")) {
            Parallel.forEach(missing, workers.slots(), participant -> {
                AtomicFiles.write(
                        part.apply(participant),
                        workers.predict(new ParticipantTask(modelFile, data, participant, settings, request), machine));
                synchronized (meter) {
                    meter.update(done.incrementAndGet(), participants.size(), participant.name());
                }
            });
        }
    }

    private static ParticipantTask.Result read(Path part) {
        try {
            return Objects.requireNonNull(Json.read(WholeFiles.bytes(part), ParticipantTask.Result.class));
        } catch (IOException damaged) {
            throw new BadInputException(
                    part.toString(), "it is damaged", "Delete it, and that participant is predicted again");
        }
    }

    /** Every class has a row on every day, so that a mean over days counts the zeros. */
    private TextTable csv(Totals totals) {
        int columns = request.counts() ? 6 : 5;
        List<List<String>> rows = new ArrayList<>();
        for (String user : totals.users()) {
            for (String day : totals.days(user)) {
                for (String label : totals.labels()) {
                    Totals.Total total = totals.of(user, day, label);
                    rows.add(List.of(
                                    user,
                                    day,
                                    label,
                                    TextTable.format("%.3f", total.seconds() / 60),
                                    Integer.toString(total.bouts()),
                                    totals.hasCounts(label) ? Long.toString(Math.round(total.count())) : "")
                            .subList(0, columns));
                }
            }
        }
        return new TextTable(
                List.of("user", "day", "label", "minutes", "bouts", "count").subList(0, columns), rows);
    }
}
