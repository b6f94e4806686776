package org.sagaimu.data.internal;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Warnings about labels that are valid but may not be what the user meant. */
final class LabelWarnings {
    private LabelWarnings() {}

    static List<String> of(Dataset data, LabelTrack track) {
        List<String> warnings = new ArrayList<>();
        Map<String, String> spellings = new HashMap<>();
        for (String label : track.classes()) {
            String other = spellings.put(plainSpelling(label), label);
            if (other != null) {
                warnings.add("'%s' and '%s' are spelt almost alike, but are two classes of %s"
                        .formatted(other, label, track.name()));
            }
        }
        if (track.name().equals(LabelTrack.USER)
                && IntStream.range(0, data.size()).anyMatch(window -> track.label(window) == LabelTrack.NONE)) {
            warnings.add("some windows have no user; a split by user puts them in the training part");
        }
        if (track.name().equals(LabelTrack.PLACEMENT)
                && track.classes().size() > 1
                && IntStream.range(0, data.size()).allMatch(window -> data.session(window) == data.recording(window))) {
            warnings.add(
                    "no placements count as recorded at the same moment, because their other labels differ; a split may part them");
        }
        return warnings;
    }

    /** Without case, character width, kinds of space and a final full stop. */
    private static String plainSpelling(String label) {
        return Normalizer.normalize(label, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[\\s_]+|\\.$", "");
    }
}
