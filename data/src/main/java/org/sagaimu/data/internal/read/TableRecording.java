package org.sagaimu.data.internal.read;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.table.SourceFile;

/**
 * A recording in one table, or in one table a sensor.
 *
 * @param labels the class, by track, that holds throughout
 */
record TableRecording(
        List<SourceFile> files,
        TableSettings settings,
        Map<String, String> labels,
        @Nullable SourceFile intervals,
        String video,
        String embedding) {
    TableRecording(List<SourceFile> files, TableSettings settings, Map<String, String> labels) {
        this(files, settings, labels, null, "", "");
    }

    /** The recording, or else why its files hold none. */
    record Outcome(Intake.@Nullable Accepted recording, List<BadInputException> sensorless) {
        Intake.Accepted orRefuse() {
            if (recording == null) {
                throw sensorless.get(0);
            }
            return recording;
        }
    }

    Outcome read(Intake intake, Units units) {
        try (TableSet tables = new TableSet(settings)) {
            List<BadInputException> sensorless = new ArrayList<>();
            for (SourceFile file : files) {
                tables.open(file).ifPresent(refusal -> {
                    file.warn(
                            "not read, as no sensor was found in it; --columns names the columns of a table without a header");
                    sensorless.add(refusal);
                });
            }
            return new Outcome(tables.opened().isEmpty() ? null : record(tables, intake, units), sensorless);
        }
    }

    private Intake.Accepted record(TableSet tables, Intake intake, Units units) {
        tables.opened().forEach(feed -> feed.fill(feed.blockRows()));
        String place = tables.opened().get(0).file.place();
        Recorder recorder = new Recorder(
                intake, place, tables.understand(intake.windowing.sensors(), units, intake.understood), labels);
        Map<String, List<LabelSpan>> spans =
                intervals == null ? Map.of() : Intervals.read(intervals, tables.ticksPerSecond());
        spans.forEach(recorder::label);
        tables.pour(recorder, false);
        for (String track : spans.keySet()) {
            if (tables.hasTrack(track)) {
                throw Recorder.givenTwice(place, track);
            }
        }
        Intake.Accepted accepted = recorder.finish(video, embedding);
        if (intervals != null
                && !accepted.recording().windows().isEmpty()
                && spans.keySet().stream()
                        .allMatch(track -> LabelTrack.NO_CLASS.equals(
                                accepted.recording().labels().get(track)))) {
            intake.warnings.add(
                    place, "no interval labels a window; intervals use the recording's clock and time unit");
        }
        return accepted;
    }
}
