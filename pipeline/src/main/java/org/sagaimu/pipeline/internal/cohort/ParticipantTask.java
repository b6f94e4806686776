package org.sagaimu.pipeline.internal.cohort;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.sagaimu.core.internal.progress.KeptWarnings;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.text.Json;
import org.sagaimu.readers.internal.Participant;

/** Predicts the recordings of one participant, here or on a cluster. */
public record ParticipantTask(
        Path model, Path data, Participant participant, Settings settings, TimelineRequest request) {
    /**
     * What came of it.
     *
     * @param skipped why each recording that could not be read was left out
     */
    public record Result(List<Timeline> timelines, List<String> warnings, List<String> skipped) {}

    /** The {@link Result} as JSON. If the recordings cannot be read together, each is tried alone, or each session if the model stacks devices. */
    public String run(Machine machine) {
        return machine.call(() -> {
            Model read = Model.read(model);
            Result whole = attempt(read, participant.recordings(), machine);
            if (whole.skipped.isEmpty() || participant.recordings().size() < 2) {
                return Json.pretty(whole);
            }
            Stream<List<String>> units = read.windowing().devices() > 1
                    ? participant.sessions().stream()
                    : participant.recordings().stream().map(List::of);
            List<Result> parts = units.map(unit -> attempt(read, unit, machine)).toList();
            return Json.pretty(new Result(
                    parts.stream().flatMap(part -> part.timelines.stream()).toList(),
                    parts.stream().flatMap(part -> part.warnings.stream()).toList(),
                    parts.stream().flatMap(part -> part.skipped.stream()).toList()));
        });
    }

    private Result attempt(Model read, List<String> recordings, Machine machine) {
        KeptWarnings progress = new KeptWarnings(Progress.silent());
        try {
            Dataset windows = Input.of(data, recordings).read(settings, read.windowing(), progress);
            List<Timeline> timelines = new Timelines(read, windows, settings.wear(), request)
                    .predict(machine.engine(settings.engine()), progress);
            return new Result(timelines, progress.warnings(), List.of());
        } catch (BadInputException refused) {
            return new Result(List.of(), List.of(), List.of(String.valueOf(refused.getMessage())));
        }
    }
}
