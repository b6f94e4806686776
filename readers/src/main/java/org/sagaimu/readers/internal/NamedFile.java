package org.sagaimu.readers.internal;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.SourceFile;

/** A file whose path carries labels. */
record NamedFile(SourceFile file, MatchResult match) {
    /** Matches the whole place, so that one folder or file of a published dataset is still recognised. */
    static List<NamedFile> matching(Source source, Pattern pattern) {
        return source.files().stream()
                .flatMap(file -> pattern.matcher(file.place()).results().map(match -> new NamedFile(file, match)))
                .toList();
    }

    String part(int group) {
        return match.group(group);
    }
}
