package org.sagaimu.api.internal.labelling;

import java.util.List;
import java.util.Objects;

/**
 * The answers to one track, and the changes that led to them. Immutable.
 *
 * @param revision grows with every change, undo and redo
 * @param classes as in {@link ClassNames#slots}
 * @param marks as they were last seen in the tables, and then the skips
 * @param done oldest first
 * @param undone in the order in which they were undone
 * @param run the folder that the page last trained into; empty for none
 */
record History(
        long revision, List<String> classes, List<Mark> marks, List<Change> done, List<Change> undone, String run) {
    static final History EMPTY = new History(0, List.of(), List.of(), List.of(), List.of(), "");
    private static final int MAX_CHANGES = 500;

    /**
     * One step that can be undone.
     *
     * @param id the revision that made it
     * @param tab identifies the browser's tab that made it; empty for an edit of the table itself
     * @param text says what it did
     */
    record Change(long id, String tab, String text, List<Mark> removed, List<Mark> added) {
        Change {
            Objects.requireNonNull(tab);
            Objects.requireNonNull(text);
            removed = List.copyOf(removed);
            added = List.copyOf(added);
        }
    }

    History {
        classes = List.copyOf(classes);
        marks = List.copyOf(marks);
        done = List.copyOf(done.subList(Math.max(0, done.size() - MAX_CHANGES), done.size()));
        undone = List.copyOf(undone);
        Objects.requireNonNull(run);
    }

    ClassNames names() {
        return new ClassNames(classes);
    }

    /** The next revision, which has these marks and changes. */
    History next(List<Mark> otherMarks, List<Change> otherDone, List<Change> otherUndone) {
        List<String> labels =
                otherMarks.stream().map(mark -> mark.row().label()).toList();
        return new History(revision + 1, names().updated(labels).slots(), otherMarks, otherDone, otherUndone, run);
    }
}
