package org.sagaimu.experiments.internal.grid;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.WholeFiles;
import org.sagaimu.experiments.internal.Json;

/**
 * What one run gave, as it is kept on disk.
 *
 * @param seconds without any backbone that was already in the cache
 * @param parameters the values in the model file
 */
record Measurement(
        int format,
        int labelledWindows,
        int validationLabels,
        double accuracy,
        double macroF1,
        double balancedAccuracy,
        int parameters,
        int modelBytes,
        double seconds) {
    static final int FORMAT = 1;

    static Optional<Measurement> read(Path file) {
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
}
