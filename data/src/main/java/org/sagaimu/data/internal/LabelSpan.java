package org.sagaimu.data.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** A class that holds from {@code startS} up to, but not at, {@code endS}. */
public record LabelSpan(double startS, double endS, String label) {
    /** One span for each change of label from row to row. Each holds until a later one replaces it. */
    public static List<LabelSpan> ofRows(int[] rows, double[] timesS, IntFunction<String> label) {
        List<LabelSpan> spans = new ArrayList<>();
        for (int row : rows) {
            if (spans.isEmpty() || !spans.get(spans.size() - 1).label.equals(label.apply(row))) {
                spans.add(new LabelSpan(timesS[row], Double.POSITIVE_INFINITY, label.apply(row)));
            }
        }
        return spans;
    }

    /** Whether another gives some of its time a different class, for longer than the rounding of times could explain. */
    public boolean contradicts(LabelSpan other) {
        return !label.equals(other.label) && Math.min(endS, other.endS) - Math.max(startS, other.startS) > 0.1;
    }
}
