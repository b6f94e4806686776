package org.sagaimu.cli.internal;

import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Axes;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.deploy.internal.input.RawInput;
import org.sagaimu.deploy.internal.input.ReadingUnit;
import org.sagaimu.pipeline.internal.settings.DataOptions;
import picocli.CommandLine.Option;

/** The raw samples that an export is to take. */
final class InputFlags {
    @Option(
            names = "--input-rate-hz",
            paramLabel = "HZ",
            order = 11,
            description = "Take raw samples at this rate, and resample them inside the export.")
    @Nullable
    Double rateHz;

    @Option(
            names = "--input-acc-unit",
            paramLabel = "UNIT",
            order = 12,
            description = "Their unit, such as m/s2, or the size of a count, such as 0.244mg. Else --acc-unit, or g.")
    @Nullable
    String accUnit;

    @Option(
            names = "--input-gyro-unit",
            paramLabel = "UNIT",
            order = 13,
            description = "Likewise deg/s, or 1/16.4deg/s. Else --gyro-unit, or rad/s.")
    @Nullable
    String gyroUnit;

    @Option(
            names = "--input-axes",
            paramLabel = "AXES",
            order = 14,
            description = "Their axes and signs. Else --axes, or those of the training data.")
    @Nullable
    String axes;

    /** Null if the export is to take ready windows. What is stated of recordings holds for the sensor too, by default. */
    @Nullable
    RawInput input(Windowing model, DataOptions recordings) {
        if (rateHz != null) {
            return new RawInput(
                    model,
                    rateHz,
                    ReadingUnit.parse(Sensor.ACC, firstGiven(accUnit, recordings.accUnit(), "g"), "--input-acc-unit"),
                    ReadingUnit.parse(
                            Sensor.GYRO, firstGiven(gyroUnit, recordings.gyroUnit(), "rad/s"), "--input-gyro-unit"),
                    Axes.parse(firstGiven(axes, recordings.axes(), ""), "--input-axes"));
        } else if (Stream.of(accUnit, gyroUnit, axes).anyMatch(Objects::nonNull)) {
            throw new BadInputException(
                    "--input-rate-hz",
                    "it is missing, and only raw samples have units and axes of their own",
                    "Add it");
        }
        return null;
    }

    private static String firstGiven(@Nullable String flag, String setting, String otherwise) {
        return Objects.requireNonNullElse(flag, setting.isEmpty() ? otherwise : setting);
    }
}
