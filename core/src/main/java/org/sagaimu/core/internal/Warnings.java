package org.sagaimu.core.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Gathers remarks from all reading threads into one line a kind, in an order that does not depend on timing. */
public final class Warnings {
    private static final class Tally {
        private final TreeSet<String> places = new TreeSet<>();
        private long count;
    }

    private final Map<String, Tally> tallies = new TreeMap<>();

    public synchronized void add(String place, String text) {
        tally(place, text);
    }

    /** Adds to a total, which is shown after the text. A count of zero is no warning. */
    public synchronized void count(String place, String text, long count) {
        if (count > 0) {
            tally(place, text).count += count;
        }
    }

    private Tally tally(String place, String text) {
        Tally tally = tallies.computeIfAbsent(text, key -> new Tally());
        tally.places.add(place);
        return tally;
    }

    /** Names at most so many items, and counts the rest, as in {@code a, b and 3 more}. */
    public static <T> String firstFew(List<T> items, int limit, Function<T, String> name) {
        return items.stream().limit(limit).map(name).collect(Collectors.joining(", "))
                + (items.size() > limit ? " and " + (items.size() - limit) + " more" : "");
    }

    /** The lines, with places relative to {@code root}. */
    public synchronized List<String> lines(String root) {
        List<String> lines = new ArrayList<>();
        tallies.forEach((text, tally) -> {
            String first = tally.places.first();
            String place = first.startsWith(root + "/") ? first.substring(root.length() + 1) : first;
            String others = tally.places.size() > 1 ? " and " + (tally.places.size() - 1) + " more" : "";
            lines.add(place + others + ": " + text + (tally.count > 0 ? ": " + tally.count : ""));
        });
        return List.copyOf(lines);
    }
}
