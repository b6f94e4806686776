package org.sagaimu.pipeline.internal.measure;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.sagaimu.core.internal.WholeFiles;
import org.sagaimu.data.BadInputException;
import org.sagaimu.downstream.internal.hierarchy.NetworkSize;
import org.sagaimu.pipeline.internal.text.Json;

/**
 * What one run gave, as it is kept on disk.
 *
 * @param seconds without any backbone that was already in the cache
 * @param parameters the values in the model file
 */
public record Measurement(
        int format,
        int labelledWindows,
        int validationLabels,
        double accuracy,
        double macroF1,
        double balancedAccuracy,
        int parameters,
        int modelBytes,
        double seconds,
        List<NetworkSize> levels,
        List<Extra> extras)
        implements Serializable {
    /** A further score, such as a probe's. */
    public record Extra(String name, double value) implements Serializable {}

    /** A list that the file leaves out is empty. */
    public Measurement {
        levels = Objects.requireNonNullElse(levels, List.of());
        extras = Objects.requireNonNullElse(extras, List.of());
    }

    static final int FORMAT = 1;

    public static Optional<Measurement> read(Path file) {
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        try {
            Measurement measurement = Json.read(WholeFiles.bytes(file), Measurement.class);
            if (measurement != null && measurement.format == FORMAT) {
                return Optional.of(measurement);
            }
            throw new IOException();
        } catch (IOException e) {
            throw new BadInputException(
                    file.toString(),
                    "this result is damaged, or from a newer release",
                    "Delete it, and that run will be repeated");
        }
    }

    public Measurement withValidationLabels(int count) {
        return new Measurement(
                format,
                labelledWindows,
                count,
                accuracy,
                macroF1,
                balancedAccuracy,
                parameters,
                modelBytes,
                seconds,
                levels,
                extras);
    }

    /** NaN if it was not measured. */
    public double extra(String name) {
        return extras.stream()
                .filter(extra -> extra.name.equals(name))
                .mapToDouble(Extra::value)
                .findFirst()
                .orElse(Double.NaN);
    }
}
