package org.sagaimu.pipeline.internal.settings;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.sagaimu.data.BadInputException;

/** Refuses a misspelt name with the nearest right one. */
public final class Spelling {
    private Spelling() {}

    public static void requireKnown(String place, String noun, String name, Collection<String> known) {
        if (!known.contains(name)) {
            throw new BadInputException(
                    place, "there is no " + noun + " named " + name, "The nearest is " + nearest(name, known));
        }
    }

    /** The known name that takes the fewest edits. */
    public static String nearest(String name, Collection<String> known) {
        return Collections.min(known, Comparator.comparingInt(candidate -> distance(name, candidate)));
    }

    /** A key also matches by its last part, since leaving out the table is the commonest slip. */
    private static int distance(String name, String candidate) {
        LevenshteinDistance edits = LevenshteinDistance.getDefaultInstance();
        String lower = name.toLowerCase(Locale.ROOT);
        return Math.min(
                edits.apply(lower, candidate),
                1 + edits.apply(lower, candidate.substring(candidate.lastIndexOf('.') + 1)));
    }
}
