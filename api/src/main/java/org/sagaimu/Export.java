package org.sagaimu;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.jobs.ExportJob;
import org.sagaimu.api.internal.jobs.OutputFolder;
import org.sagaimu.api.internal.jobs.Quantisation;
import org.sagaimu.data.internal.Axes;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.deploy.internal.Exportable;
import org.sagaimu.deploy.internal.input.RawInput;
import org.sagaimu.deploy.internal.input.ReadingUnit;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.settings.Settings;

/**
 * What {@code saga export} does. An instance is an immutable set of choices. Each method that writes returns what the command
 * prints: the sizes, and the input that the export expects.
 *
 * <pre>{@code
 * Saga.defaults().export(model).rawInput(100, "m/s2", "rad/s", "android").toOnnx(Path.of("phone"));
 * }</pre>
 */
public final class Export {
    private static final ExportJob.MemoryLimits ANY_SIZE = new ExportJob.MemoryLimits(Long.MAX_VALUE, Long.MAX_VALUE);

    private record Job(Path file, Settings settings, Machine machine, boolean overwrite) {}

    private final Job job;
    private final Exportable model;
    private final @Nullable RawInput raw;
    private final Quantisation precision;

    Export(Path file, Settings settings, Machine machine, boolean overwrite) {
        this(
                new Job(file, settings, machine, overwrite),
                Exportable.read(file, /* encoderAlone= */ false),
                null,
                Quantisation.NONE);
    }

    private Export(Job job, Exportable model, @Nullable RawInput raw, Quantisation precision) {
        this.job = job;
        this.model = model;
        this.raw = raw;
        this.precision = precision;
    }

    /**
     * The export takes a sensor's raw samples, and not ready windows.
     *
     * @param rateHz how many samples a second it will get
     * @param accUnit such as {@code g}, {@code m/s2}, or the size of a count as in {@code 0.244mg}
     * @param gyroUnit such as {@code rad/s} or {@code 70mdeg/s}
     * @param axes {@code android}, {@code ios}, a mapping such as {@code y,-x,z}, or empty for those of the training data
     */
    public Export rawInput(double rateHz, String accUnit, String gyroUnit, String axes) {
        RawInput input = new RawInput(
                model.windowing(),
                rateHz,
                ReadingUnit.parse(Sensor.ACC, accUnit, "accUnit"),
                ReadingUnit.parse(Sensor.GYRO, gyroUnit, "gyroUnit"),
                Axes.parse(axes, "axes"));
        return new Export(job, model, input, precision);
    }

    /** C in 8, 16 or 32 bits. A model without a fixed-point form gets 8-bit weights, and the others need {@link #calibratedOn}. */
    public Export bits(int bits) {
        return new Export(job, model, raw, new Quantisation(bits, false, false, precision.calibration()));
    }

    /** Recordings that set the scales of fixed point, and that the export is checked on. They need no labels. */
    public Export calibratedOn(Path data) {
        return new Export(job, model, raw, new Quantisation(precision.bits(), false, false, data));
    }

    /** Writes {@code model.onnx} to a folder. It needs ONNX Runtime on the class path. */
    public String toOnnx(Path folder) {
        return write(folder, ExportJob::onnx);
    }

    /** Writes C99 and its self-test to a folder. */
    public String toC(Path folder) {
        return write(folder, export -> export.c(ANY_SIZE));
    }

    /** Writes an Arduino library to a folder. It needs a {@link #rawInput}. */
    public String toArduino(Path folder) {
        return write(folder, export -> export.arduino(ANY_SIZE));
    }

    private String write(Path folder, Function<ExportJob, String> format) {
        List<Path> inputs = Stream.concat(Stream.of(job.file), Stream.ofNullable(precision.calibration()))
                .toList();
        return job.machine.call(() -> format.apply(new ExportJob(
                model,
                raw,
                precision,
                job.settings,
                new OutputFolder.Target(folder, job.overwrite, inputs),
                job.machine)));
    }
}
