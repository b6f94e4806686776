package org.sagaimu.cli.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.sagaimu.api.internal.report.TextTable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.UtcOffsets;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.model.UnknownDetector;
import org.sagaimu.downstream.internal.prediction.ModelRunner;
import org.sagaimu.pipeline.internal.cohort.Timeline;

/**
 * The lines that {@code predict} prints.
 *
 * @param dates whether times are dates, and not seconds
 */
record TimelineCsv(
        Model model, boolean unknownScore, boolean probabilities, boolean count, boolean dates, boolean recording) {
    String header() {
        List<String> further = new ArrayList<>();
        if (model.highLevel() != null) {
            further.addAll(List.of("high_label", "high_probability"));
        }
        if (unknownScore) {
            further.add("unknown_score");
        }
        if (probabilities) {
            model.classes().forEach(name -> further.add("probability_" + name));
        }
        return line(List.of("start", "end", "label", "probability"), further, "count", "recording");
    }

    /** Of the rows of a {@link Timeline}, which have no further columns. */
    String boutHeader() {
        return line(List.of("start", "end", "label", "probability"), List.of(), "count", "recording");
    }

    /** Refuses to print dates for a recording that has none. Returns the offsets. */
    UtcOffsets checked(UtcOffsets offsets, String name, double startS) {
        if (dates && offsets.text(startS).isEmpty()) {
            throw new BadInputException(name, "its clock has no dates", "Leave out --dates");
        }
        return offsets;
    }

    String row(ModelRunner.Entry entry, UtcOffsets offsets, int cycles) {
        List<String> further = new ArrayList<>();
        if (model.highLevel() != null) {
            ModelRunner.HighLevelPrediction high = entry.high();
            further.addAll(
                    high == null
                            ? List.of("", "")
                            : List.of(high.label(), TextTable.format("%.4f", high.probability())));
        }
        if (unknownScore) {
            further.add(TextTable.format("%.4f", UnknownDetector.score(entry.probabilities())));
        }
        if (probabilities) {
            for (float probability : entry.probabilities()) {
                further.add(TextTable.format("%.6f", probability));
            }
        }
        return row(Timeline.Bout.of(entry, model.classes(), cycles), further, offsets, entry.recording());
    }

    String row(Timeline.Bout bout, Timeline timeline) {
        return row(bout, List.of(), timeline.offsets(), timeline.recording());
    }

    private String row(Timeline.Bout bout, List<String> further, UtcOffsets offsets, String name) {
        return line(
                List.of(
                        time(bout.startS(), offsets),
                        time(bout.endS(), offsets),
                        bout.label(),
                        TextTable.format("%.4f", bout.probability())),
                further,
                bout.count() == Timeline.NO_COUNT ? "" : Integer.toString(bout.count()),
                name);
    }

    private String time(double timeS, UtcOffsets offsets) {
        return (dates ? offsets.text(timeS) : Optional.<String>empty())
                .orElseGet(() -> TextTable.format("%.3f", timeS));
    }

    private String line(List<String> first, List<String> further, String cycles, String name) {
        List<String> cells = new ArrayList<>(first);
        cells.addAll(further);
        if (count) {
            cells.add(cycles);
        }
        if (recording) {
            cells.add(name);
        }
        return TextTable.csvLine(cells);
    }
}
