package org.sagaimu.api.internal.labelling;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.readers.internal.table.Table;

/**
 * The named classes, each in a slot that gives it its key and its colour. A class keeps its slot for as long as it has an
 * answer. Names that differ only by case are one class.
 *
 * @param slots a name, or an empty string for a free slot. "None of these" has none
 */
record ClassNames(List<String> slots) {
    static final ClassNames NONE = new ClassNames(List.of());
    private static final int MAX_LENGTH = 200;

    ClassNames {
        slots = List.copyOf(slots);
    }

    /** A name as it was typed, tidied. One that a table could not hold is refused. */
    static String checked(String typed) {
        String name = typed.replaceAll("[\\s\\p{Z}\\p{Cntrl}]+", " ")
                .strip()
                .replaceFirst("^'+(?= ?[-=+@])", "")
                .strip();
        if (Table.isMissing(name) || name.length() > MAX_LENGTH) {
            throw new BadInputException(
                    "the name",
                    name.length() > MAX_LENGTH
                            ? "it is too long"
                            : "'" + name + "' stands for a missing value, which training leaves out",
                    "Give another name of up to " + MAX_LENGTH + " characters");
        }
        return name;
    }

    /** The slots for the classes of these labels. A new class first takes a slot that has just been left, as after a renaming. */
    ClassNames updated(List<String> labels) {
        List<String> names = labels.stream()
                .distinct()
                .filter(label -> !Table.isMissing(label) && !LabelTrack.isNoneOfThese(label))
                .toList();
        List<String> next = new ArrayList<>();
        Deque<Integer> free = new ArrayDeque<>();
        Deque<Integer> left = new ArrayDeque<>();
        for (String name : slots) {
            String kept = names.contains(name)
                    ? name
                    : names.stream().filter(name::equalsIgnoreCase).findFirst().orElse("");
            if (kept.isEmpty()) {
                (name.isEmpty() ? free : left).add(next.size());
            }
            next.add(kept);
        }
        left.addAll(free);
        for (String name : names) {
            if (next.stream().anyMatch(name::equalsIgnoreCase)) {
                continue;
            }
            if (left.isEmpty()) {
                next.add(name);
            } else {
                next.set(left.remove(), name);
            }
        }
        return new ClassNames(next);
    }

    /** The name of a label's class: {@link LabelTrack#NO_CLASS} for a missing value, and the label itself for a new class. */
    String spelling(String label) {
        if (Table.isMissing(label)) {
            return LabelTrack.NO_CLASS;
        }
        return Stream.concat(slots.stream(), Stream.of(LabelTrack.NONE_OF_THESE))
                .filter(label::equalsIgnoreCase)
                .findFirst()
                .orElse(label);
    }
}
