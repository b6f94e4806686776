package org.sagaimu.readers.internal;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sagaimu.core.internal.Warnings;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.Recording;

/** Makes one class of {@code 1} and {@code 1.0}, since pandas saves whole numbers as floats once a cell is empty. */
public final class NumericClasses {
    private static final Pattern WHOLE_AS_FLOAT = Pattern.compile("(-?\\d+)[.,]0+");

    private NumericClasses() {}

    /** A track that spells each number in one way keeps its spelling, which stored models know. */
    static List<Recording> merge(List<Recording> recordings, Warnings warnings) {
        Map<String, Set<String>> classes = new HashMap<>();
        for (Recording recording : recordings) {
            recording
                    .labels()
                    .forEach((track, label) -> classes.computeIfAbsent(track, absent -> new HashSet<>())
                            .add(label));
            recording
                    .segments()
                    .forEach(segment -> segment.spans()
                            .forEach((track, spans) -> spans.stream()
                                    .map(LabelSpan::label)
                                    .forEach(classes.computeIfAbsent(track, absent -> new HashSet<>())::add)));
        }
        classes.values()
                .removeIf(names ->
                        names.stream().map(NumericClasses::whole).distinct().count() == names.size());
        if (classes.isEmpty()) {
            return recordings;
        }
        classes.keySet()
                .forEach(track -> warnings.add(track, "numbers that differ only as 1 and 1.0 do are one class"));
        return recordings.stream()
                .map(recording -> merged(recording, classes.keySet()))
                .toList();
    }

    /** Spells 1.0 as 1, and leaves other labels as they are. */
    public static String whole(String label) {
        Matcher number = WHOLE_AS_FLOAT.matcher(label);
        return number.matches() ? number.group(1) : label;
    }

    private static Recording merged(Recording recording, Set<String> tracks) {
        Recording merged = recording;
        for (String track : tracks) {
            merged = merged.renamed(track, NumericClasses::whole);
        }
        return merged;
    }
}
