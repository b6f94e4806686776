package org.sagaimu.readers.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.readers.internal.table.Table;

/** A column that is neither time nor a sensor, and so may be a label track. */
final class LabelColumn {
    /** Labels even when their classes are numbers. */
    private static final Set<String> LABEL_NAMES =
            Set.of("activity", "label", "class", "subject", LabelTrack.USER, LabelTrack.PLACEMENT);

    private enum Content {
        UNSEEN,
        LABELS,
        OTHER
    }

    private final String name;
    private final int column;
    private final List<String> rows = new ArrayList<>();
    private Content content;

    LabelColumn(String name, int column) {
        this.name = name;
        this.column = column;
        content = LABEL_NAMES.contains(name) ? Content.LABELS : Content.UNSEEN;
    }

    String name() {
        return name;
    }

    boolean holdsLabels() {
        return content == Content.LABELS;
    }

    boolean isOther() {
        return content == Content.OTHER;
    }

    /** Reads the current row as the {@code row}th of a block. */
    void read(Table table, int row) {
        if (row == 0) {
            rows.clear();
        }
        if (content == Content.UNSEEN && !table.isMissing(column)) {
            content = table.isNumber(column) ? Content.OTHER : Content.LABELS;
            rows.addAll(Collections.nCopies(holdsLabels() ? row : 0, LabelTrack.NO_CLASS));
        }
        if (holdsLabels() && row > 0 && table.is(column, rows.get(row - 1))) {
            rows.add(rows.get(row - 1));
        } else if (holdsLabels()) {
            String label = table.isMissing(column) ? LabelTrack.NO_CLASS : table.text(column);
            rows.add(row > 0 && rows.get(row - 1).equals(label) ? rows.get(row - 1) : label);
        }
    }

    /** Text that is new on most rows, such as an identifier, is no label. */
    void judge() {
        if (holdsLabels() && new HashSet<>(rows).size() > Math.max(10, rows.size() / 2)) {
            content = Content.OTHER;
        }
    }

    List<LabelSpan> spans(int[] order, double[] timesS, UnaryOperator<String> className) {
        return LabelSpan.ofRows(order, timesS, rows::get).stream()
                .map(span -> new LabelSpan(span.startS(), span.endS(), className.apply(span.label())))
                .toList();
    }
}
