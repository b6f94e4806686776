package org.sagaimu.data.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What only the reader knows about a dataset, since the source samples are not kept. See {@link Summary}.
 *
 * @param files those on disk that were read as recordings, manifest or labels
 * @param offsets by the name of each recording whose clock is not local time
 */
public record Origin(
        Path path,
        Set<Path> files,
        String layout,
        double durationS,
        double sourceRateHz,
        long gaps,
        @Nullable Double gravityG,
        Map<String, Double> mean,
        Map<String, Double> std,
        List<String> understood,
        List<String> warnings,
        List<Preview> previews,
        Map<String, UtcOffsets> offsets) {
    /** For windows that were not read from one source. */
    public static final Origin NONE = new Origin(
            Path.of(""), Set.of(), "", 0, 0, 0, null, Map.of(), Map.of(), List.of(), List.of(), List.of(), Map.of());

    Origin noting(List<String> moreUnderstood, List<String> moreWarnings) {
        return new Origin(
                path,
                files,
                layout,
                durationS,
                sourceRateHz,
                gaps,
                gravityG,
                mean,
                std,
                Stream.concat(understood.stream(), moreUnderstood.stream()).toList(),
                Stream.concat(warnings.stream(), moreWarnings.stream()).toList(),
                previews,
                offsets);
    }
}
