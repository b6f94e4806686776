package org.sagaimu.data.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The class of one track at every moment. Where spans overlap, the one added later wins. */
public final class LabelTimeline {
    private final TreeMap<Double, String> changes =
            new TreeMap<>(Map.of(Double.NEGATIVE_INFINITY, LabelTrack.NO_CLASS));

    public void add(LabelSpan span) {
        String after = at(span.endS());
        changes.subMap(span.startS(), true, span.endS(), false).clear();
        changes.put(span.startS(), span.label());
        changes.put(span.endS(), after);
    }

    /** The class at a moment, or {@link LabelTrack#NO_CLASS}. */
    public String at(double timeS) {
        return changes.floorEntry(timeS).getValue();
    }

    /** The class that covers most of a stretch, if it covers the share {@code purity}. The earlier one wins a tie. */
    public String majority(double startS, double durationS, double purity) {
        Map<String, Double> shares = new LinkedHashMap<>();
        for (double time = startS; time < startS + durationS; ) {
            double next =
                    Math.min(startS + durationS, Objects.requireNonNullElse(changes.higherKey(time), Double.MAX_VALUE));
            shares.merge(at(time), (next - time) / durationS, Double::sum);
            time = next;
        }
        shares.remove(LabelTrack.NO_CLASS);
        // The slack keeps the rounding of a clock from deciding.
        double enough = shares.values().stream().reduce(purity, Math::max) - 1e-5;
        return shares.entrySet().stream()
                .filter(share -> share.getValue() >= enough)
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(LabelTrack.NO_CLASS);
    }

    /** The labelled spans between two times, in order. Neighbours of one class are joined. */
    public List<LabelSpan> spans(double startS, double endS) {
        List<LabelSpan> spans = new ArrayList<>();
        double from = startS;
        for (Map.Entry<Double, String> change :
                changes.subMap(startS, false, endS, false).entrySet()) {
            if (!change.getValue().equals(at(from))) {
                spans.add(new LabelSpan(from, change.getKey(), at(from)));
                from = change.getKey();
            }
        }
        spans.add(new LabelSpan(from, endS, at(from)));
        spans.removeIf(span -> span.label().equals(LabelTrack.NO_CLASS));
        return spans;
    }
}
