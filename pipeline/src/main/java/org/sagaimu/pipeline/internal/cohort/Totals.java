package org.sagaimu.pipeline.internal.cohort;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.sagaimu.data.internal.wear.NonWear;

/** The time, the bouts and the cycles of each class, for each user and day. It keeps no bout. */
public final class Totals {
    /** One class on one day. A bout counts for the day on which it starts, and its cycles are shared out by time. */
    public record Total(double seconds, int bouts, double count) {
        private static final Total NONE = new Total(0, 0, 0);

        /** Both together. */
        public Total plus(Total other) {
            return new Total(seconds + other.seconds, bouts + other.bouts, count + other.count);
        }
    }

    private record Key(String user, String day, String label) {}

    private final List<String> labels;
    private final Map<String, SortedSet<String>> days = new LinkedHashMap<>();
    private final Map<Key, Total> totals = new HashMap<>();
    private final Set<String> counted = new HashSet<>();

    public Totals(List<String> classes) {
        labels = Stream.concat(classes.stream(), Stream.of(NonWear.LABEL))
                .distinct()
                .toList();
    }

    /** Adds a recording to its user's days. */
    public void add(Timeline timeline) {
        for (Timeline.Piece piece : timeline.pieces()) {
            Timeline.Bout bout = piece.bout();
            days.computeIfAbsent(timeline.user(), absent -> new TreeSet<>()).add(piece.day());
            totals.merge(
                    new Key(timeline.user(), piece.day(), bout.label()),
                    new Total(
                            piece.durationS(),
                            piece.first() ? 1 : 0,
                            Math.max(0, bout.count()) * piece.durationS() / (bout.endS() - bout.startS())),
                    Total::plus);
            if (bout.count() != Timeline.NO_COUNT) {
                counted.add(bout.label());
            }
        }
    }

    /** The model's classes, and then the label of non-wear. */
    public List<String> labels() {
        return labels;
    }

    /** In the order in which they were added. */
    public List<String> users() {
        return List.copyOf(days.keySet());
    }

    /** Those on which a user has any data, ascending. Recordings without dates have the empty day. */
    public List<String> days(String user) {
        return List.copyOf(Objects.requireNonNull(days.get(user)));
    }

    /** Zero if there was none. */
    public Total of(String user, String day, String label) {
        return totals.getOrDefault(new Key(user, day, label), Total.NONE);
    }

    /** Whether any bout of a class had cycles. */
    public boolean hasCounts(String label) {
        return counted.contains(label);
    }
}
