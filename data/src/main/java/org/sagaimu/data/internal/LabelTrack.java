package org.sagaimu.data.internal;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sagaimu.data.BadInputException;

/** The labels of all windows for one target, such as the activity, the user or the placement. Immutable. */
public final class LabelTrack {
    public static final String USER = "user";
    public static final String PLACEMENT = "placement";

    /** The class name of an unlabelled window. */
    public static final String NO_CLASS = "";

    /** The label of a window that someone has looked at and found to be of no class. Only a model that decodes timelines learns it. */
    public static final String NONE_OF_THESE = "none of these";

    /** The label of an unlabelled window. */
    public static final int NONE = -1;

    private final String name;
    private final List<String> classes;
    private final int[] labels;

    public LabelTrack(String name, List<String> classOfWindow) {
        this.name = name;
        this.classes = classOfWindow.stream()
                .filter(label -> !label.equals(NO_CLASS))
                .distinct()
                .sorted(NaturalOrder::compare)
                .toList();
        Map<String, Integer> numbers = new HashMap<>();
        classes.forEach(label -> numbers.put(label, numbers.size()));
        this.labels = classOfWindow.stream()
                .mapToInt(label -> numbers.getOrDefault(label, NONE))
                .toArray();
    }

    public String name() {
        return name;
    }

    /** The classes that have a window, in natural order: {@code s2} before {@code s10}. */
    public List<String> classes() {
        return classes;
    }

    /** The window's index into {@link #classes()}, or {@link #NONE}. */
    public int label(int window) {
        return labels[window];
    }

    /** The window's class, or {@link #NO_CLASS}. */
    public String className(int window) {
        return labels[window] == NONE ? NO_CLASS : classes.get(labels[window]);
    }

    /** Whether a label is {@link #NONE_OF_THESE}, in any case. */
    public static boolean isNoneOfThese(String label) {
        return label.equalsIgnoreCase(NONE_OF_THESE);
    }

    /** The same track, where windows of any other class have no label. */
    public LabelTrack only(List<String> kept) {
        if (!classes.containsAll(kept)) {
            throw new BadInputException(
                    "labels.classes",
                    kept + " are not all among the classes of " + name + ", " + classes,
                    "Correct the names");
        }
        return new LabelTrack(
                name,
                Arrays.stream(labels)
                        .mapToObj(label ->
                                label != NONE && kept.contains(classes.get(label)) ? classes.get(label) : NO_CLASS)
                        .toList());
    }

    Map<String, Integer> windowsByClass() {
        Map<String, Integer> counts = new LinkedHashMap<>();
        classes.forEach(label -> counts.put(label, 0));
        Arrays.stream(labels)
                .filter(label -> label != NONE)
                .forEach(label -> counts.merge(classes.get(label), 1, Integer::sum));
        return Collections.unmodifiableMap(counts);
    }
}
