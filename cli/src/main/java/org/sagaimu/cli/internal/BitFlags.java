package org.sagaimu.cli.internal;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.jobs.Quantisation;
import picocli.CommandLine.Option;

/** The numeric precision of an exported model. */
final class BitFlags {
    @Option(
            names = "--bits",
            paramLabel = "N",
            order = 5,
            description =
                    "32 for floating point (the default), or 16 or 8 for fixed point. With 8, an attention or recurrent model gets 8-bit weights.")
    int bits = 32;

    @Option(
            names = "--calibrate",
            paramLabel = "DATA",
            order = 6,
            description =
                    "Recordings that set the scales of fixed point, and that an export is checked on. They need no labels.")
    @Nullable
    Path calibration;

    @Option(names = "--q7.9", order = 7, description = "With 16 bits, give every layer nine fractional bits.")
    boolean q79;

    @Option(
            names = "--aware",
            order = 8,
            description = "Train a little further under the rounding, on the calibration data.")
    boolean aware;

    Quantisation quantising() {
        return new Quantisation(bits, q79, aware, calibration);
    }
}
