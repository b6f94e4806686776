package org.sagaimu.api.internal.labelling;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.sagaimu.api.internal.report.TextTable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.WallClock;
import org.sagaimu.downstream.internal.labelling.TimeRange;

/** Turns what a person asks for into a change of the present answers, or refuses it. */
record Edits(Labelling labelling, History history, String tab) {
    /** Nothing shorter can be told apart on the page, or learned. */
    private static final double MIN_DURATION_S = 0.1;

    /**
     * Adds marks. An answer takes its time from the answers that it overlaps.
     *
     * @param replaced the marks that they are corrections of
     * @param seen the overlapped answers that the person knew of. Any other was given meanwhile, and is never overridden
     */
    History.Change add(List<Mark> wanted, List<Mark> replaced, List<Mark> seen) {
        List<Mark> marks = new ArrayList<>(Mark.without(history.marks(), replaced));
        List<Mark> given = wanted.stream().map(this::checked).toList();
        double takenS = 0;
        for (Mark mark : given) {
            TimeRange time = labelling.time(mark.row()).orElseThrow();
            for (Mark other : List.copyOf(marks)) {
                double overlapS = other.kind() != mark.kind() || !mark.kind().hasLabel()
                        ? 0
                        : labelling.time(other.row()).map(time::overlapS).orElse(0.0);
                if (overlapS > Audit.ROUNDING_S) {
                    if (mark.kind().isRandom()
                            || (!seen.contains(other) && history.marks().contains(other))) {
                        throw AnswerStore.stale();
                    }
                    takenS += other.row().label().equalsIgnoreCase(mark.row().label()) ? 0 : overlapS;
                    marks.remove(other);
                    marks.addAll(outside(other, time));
                }
            }
            marks.add(mark);
        }
        if (given.isEmpty() || !Mark.without(replaced, history.marks()).isEmpty()) {
            throw AnswerStore.stale();
        }
        String text = describe(given.get(0))
                + (given.size() > 1 ? " and " + (given.size() - 1) + " more" : "")
                + (replaced.isEmpty()
                        ? ""
                        : ", which was " + replaced.get(0).row().label())
                + (takenS > 0 ? TextTable.format(", in place of %.1f s of other classes", takenS) : "");
        return change(text, Mark.without(history.marks(), marks), Mark.without(marks, history.marks()));
    }

    /** The mark with its class's spelling, and within its recording. */
    private Mark checked(Mark mark) {
        TimeRange time = labelling
                .time(mark.row())
                .filter(own -> labelling.data().recordings().get(own.recording()).segments().stream()
                                .mapToDouble(segment -> Math.max(
                                        0,
                                        own.overlapS(new TimeRange(own.recording(), segment.startS(), segment.endS()))))
                                .sum()
                        >= MIN_DURATION_S)
                .orElseThrow(() -> new BadInputException(
                        "Nothing was saved", "the stretch holds hardly any samples", "Move its ends"));
        TimeRange whole = labelling.extent(time.recording());
        return new Mark(
                mark.kind(),
                LabelSheet.Row.of(
                        labelling.data(),
                        new TimeRange(
                                time.recording(),
                                Math.max(time.startS(), whole.startS()),
                                Math.min(time.endS(), whole.endS())),
                        mark.kind().hasLabel()
                                ? history.names()
                                        .spelling(ClassNames.checked(mark.row().label()))
                                : LabelTrack.NO_CLASS));
    }

    private static List<Mark> outside(Mark mark, TimeRange time) {
        LabelSheet.Row row = mark.row();
        return Stream.of(
                        new LabelSheet.Row(row.recording(), row.startS(), time.startS(), row.label()),
                        new LabelSheet.Row(row.recording(), time.endS(), row.endS(), row.label()))
                .filter(part -> part.endS() - part.startS() >= MIN_DURATION_S)
                .map(part -> new Mark(mark.kind(), part))
                .toList();
    }

    History.Change delete(Mark mark) {
        return change("the deletion of " + describe(mark), List.of(mark), List.of());
    }

    /** Gives a class another name. If a class has that name already, the two become one. */
    History.Change rename(String from, String typed) {
        String name = ClassNames.checked(typed);
        String to = name.equalsIgnoreCase(from) ? name : history.names().spelling(name);
        List<Mark> own = history.marks().stream()
                .filter(mark -> mark.kind().hasLabel() && mark.row().label().equalsIgnoreCase(from))
                .toList();
        if (own.isEmpty()) {
            throw AnswerStore.stale();
        }
        boolean merges = !to.equalsIgnoreCase(from)
                && history.marks().stream().anyMatch(mark -> mark.row().label().equalsIgnoreCase(to));
        return change(
                merges ? "the merging of " + from + " into " + to : "the renaming of " + from + " to " + to,
                own,
                own.stream()
                        .map(mark -> new Mark(mark.kind(), mark.row().labelled(to)))
                        .toList());
    }

    private History.Change change(String text, List<Mark> removed, List<Mark> added) {
        return new History.Change(history.revision() + 1, tab, text, removed, added);
    }

    private static String describe(Mark mark) {
        return (mark.kind().hasLabel() ? mark.row().label() : "a skip")
                + (mark.kind().isRandom() ? " for the random moment in " : " in ")
                + place(mark.row());
    }

    /** A row's recording and time, for a message. */
    static String place(LabelSheet.Row row) {
        String date = WallClock.text(row.startS());
        return TextTable.format(
                "%s, %.1f s from %s",
                row.recording(),
                row.endS() - row.startS(),
                date.isEmpty() ? TextTable.format("%.1f s", row.startS()) : date);
    }
}
