package org.sagaimu.readers.internal;

import java.io.Serializable;
import java.util.List;

/**
 * The recordings of one user of a manifest, or of one session whose user is not known before it is read.
 *
 * @param sessions the recordings that were made together, each by the name of its first file. There are none for a whole
 * dataset that cannot be read in parts
 * @param stamp changes when their files or their rows of the manifest do
 */
public record Participant(String name, List<List<String>> sessions, String stamp) implements Serializable {
    /** Those of all sessions. */
    public List<String> recordings() {
        return sessions.stream().flatMap(List::stream).toList();
    }
}
