package org.sagaimu.api.internal.labelling;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Something that the person has said about a time. */
public record Mark(Kind kind, LabelSheet.Row row) {
    /** What was said, which also decides where it is kept. */
    public enum Kind {
        /** A row of the label table. */
        ANSWER,
        /** A row of the audit's table. */
        MOMENT,
        /** A chosen question that was passed over. Only the history has it. */
        SKIPPED_QUESTION,
        /** A random moment that was passed over. */
        SKIPPED_MOMENT;

        boolean hasLabel() {
            return this == ANSWER || this == MOMENT;
        }

        boolean isRandom() {
            return this == MOMENT || this == SKIPPED_MOMENT;
        }
    }

    /** Refuses a missing part, since a mark may come from a request or a file. */
    public Mark {
        Objects.requireNonNull(kind);
        Objects.requireNonNull(row);
    }

    /** The rows of those marks that are of one kind. */
    static List<LabelSheet.Row> rows(List<Mark> marks, Kind kind) {
        return marks.stream().filter(mark -> mark.kind == kind).map(Mark::row).toList();
    }

    /** The marks without some. One that occurs twice loses only as many copies as there are to remove. */
    static List<Mark> without(List<Mark> marks, List<Mark> removed) {
        Map<Mark, Integer> counts = new HashMap<>();
        removed.forEach(mark -> counts.merge(mark, 1, Integer::sum));
        List<Mark> kept = new ArrayList<>();
        for (Mark mark : marks) {
            if (counts.merge(mark, -1, Integer::sum) < 0) {
                kept.add(mark);
            }
        }
        return kept;
    }
}
