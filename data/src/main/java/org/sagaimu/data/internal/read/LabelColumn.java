package org.sagaimu.data.internal.read;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.table.Table;

/** Follows a column that is neither time nor a sensor down the table, keeping the rows at which its text changes. */
final class LabelColumn {
    /** Labels even when their classes are numbers. */
    private static final Set<String> LABEL_NAMES =
            Set.of("activity", "label", "class", LabelTrack.USER, LabelTrack.PLACEMENT);

    private enum Content {
        UNSEEN,
        LABELS,
        NUMBERS
    }

    private record Change(int row, String label) {}

    private final String name;
    private final int column;
    private final List<Change> changes = new ArrayList<>();
    private Content content;

    LabelColumn(String name, int column) {
        this.name = name;
        this.column = column;
        this.content = LABEL_NAMES.contains(name) ? Content.LABELS : Content.UNSEEN;
    }

    String name() {
        return name;
    }

    void read(Table table, int row) {
        if (content == Content.UNSEEN && !table.isMissing(column)) {
            content = table.isNumber(column) ? Content.NUMBERS : Content.LABELS;
        }
        if (content == Content.LABELS) {
            String label = table.isMissing(column) ? LabelTrack.NO_CLASS : table.text(column);
            if (changes.isEmpty() || !changes.get(changes.size() - 1).label().equals(label)) {
                changes.add(new Change(row, label));
            }
        }
    }

    /** Text that changes on most rows, such as a date, is not a label. */
    boolean holdsLabels(int rows) {
        return content == Content.LABELS && changes.size() <= Math.max(10, rows / 2);
    }

    /** The label, if one holds on every row. */
    Optional<String> onlyLabel() {
        return changes.size() == 1 && changes.get(0).row() == 0
                ? Optional.of(changes.get(0).label())
                : Optional.empty();
    }

    List<LabelSpan> spans(double[] timesS) {
        return IntStream.range(0, changes.size())
                .mapToObj(i -> new LabelSpan(
                        timesS[changes.get(i).row()],
                        i + 1 < changes.size() ? timesS[changes.get(i + 1).row()] : Double.POSITIVE_INFINITY,
                        changes.get(i).label()))
                .toList();
    }
}
