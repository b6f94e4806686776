package org.sagaimu.api.internal.labelling;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.sagaimu.core.internal.Warnings;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.LabelTimeline;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.downstream.internal.labelling.TimeRange;

/** Finds the answers that training would refuse, drop or be misled by. */
final class AnswerWarnings {
    private AnswerWarnings() {}

    /** One line for each kind of fault, which names its first row. */
    static List<String> of(Labelling labelling, History history) {
        Warnings warnings = new Warnings();
        Map<Integer, LabelTimeline> timelines = new HashMap<>();
        for (Mark mark :
                history.marks().stream().filter(mark -> mark.kind().hasLabel()).toList()) {
            LabelSheet.Row row = mark.row();
            Consumer<String> warn = text -> warnings.add(Edits.place(row), text);
            String name = history.names().spelling(row.label());
            Optional<TimeRange> time = labelling.time(row);
            if (time.isEmpty()) {
                warn.accept(
                        "the row lies in no recording, and training will refuse it. Delete it, or correct the table.");
            } else if (name.equals(LabelTrack.NO_CLASS)) {
                warn.accept("a label such as N/A stands for a missing value, and training leaves it out.");
            } else {
                int recording = time.get().recording();
                LabelSpan span = new LabelSpan(
                        row.startS(),
                        row.endS(),
                        name.equalsIgnoreCase(labelling.settings().timeline().background())
                                ? LabelTrack.NONE_OF_THESE
                                : name);
                LabelTimeline timeline = timelines.computeIfAbsent(recording, absent -> new LabelTimeline());
                if (timeline.spans(row.startS(), row.endS()).stream().anyMatch(span::contradicts)) {
                    warn.accept("another answer gives this time another class. Open one of the two, and correct it.");
                }
                timeline.add(span);
                if (labelling.data().recordings().get(recording).isConstant(row.startS(), row.endS())) {
                    warn.accept("the signal is constant throughout this answer. Check that the sensor was on.");
                }
                if (!name.equals(row.label()) && !LabelTrack.isNoneOfThese(name)) {
                    warn.accept("the table also spells " + name
                            + " in another case. This page takes both for one class, and renaming it mends the table.");
                }
            }
        }
        return warnings.lines("");
    }
}
