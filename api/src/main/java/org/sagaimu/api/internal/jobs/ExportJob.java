package org.sagaimu.api.internal.jobs;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.report.TextTable;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Split;
import org.sagaimu.deploy.internal.Exportable;
import org.sagaimu.deploy.internal.c.ArduinoLibrary;
import org.sagaimu.deploy.internal.c.CExport;
import org.sagaimu.deploy.internal.fixed.FixedInput;
import org.sagaimu.deploy.internal.fixed.FixedPoint;
import org.sagaimu.deploy.internal.input.RawInput;
import org.sagaimu.deploy.internal.onnx.OnnxExport;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Operations;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.settings.Settings;

/**
 * Writes a model for a phone or a microcontroller. Each method returns what a person should know of the result.
 *
 * @param raw the samples that the export takes; null if it takes ready windows
 */
public record ExportJob(
        Exportable model,
        @Nullable RawInput raw,
        Quantisation quantising,
        Settings settings,
        OutputFolder.Target target,
        Machine machine) {
    private static final String ONNX = "model.onnx";
    private static final int CHECKED_WINDOWS = 64;
    private static final int COMPARED_WINDOWS = 1000;
    private static final int SELF_TEST_WINDOWS = 8;
    /** The self-test must fit the chip beside the model, so it stores fewer windows where they are large. */
    private static final int SELF_TEST_VALUES = 1536;

    /** The most that a chip has free. */
    public record MemoryLimits(long flashBytes, long ramBytes) {}

    public String onnx() {
        if (quantising.bits() != 32) {
            throw new BadInputException(
                    "--bits", "ONNX is written in floating point", "Leave it out, or use --format c");
        }
        Path file = target.claimFile(ONNX);
        List<float[]> windows =
                Split.evenSample(quantising.windows(model, settings, machine.progress()), CHECKED_WINDOWS);
        OnnxExport export = OnnxExport.of(model, raw, windows, machine.engine(settings.engine()));
        AtomicFiles.write(file, export.bytes());
        return TextTable.format(
                        "ONNX Runtime is within %.1e of the model on %d %s windows.%n%s: %d bytes%n",
                        export.difference(),
                        windows.size(),
                        quantising.calibration() == null ? "simulated" : "recorded",
                        file,
                        export.bytes().length)
                + describeInput()
                + describeDecoding("The graph does not decode. With its metadata, the decoder in docs/deploy.md");
    }

    public String c(MemoryLimits room) {
        CExport.FILES.forEach(target::claimFile);
        return writeC(room, CExport::files)
                + "To check it there:\ncc -std=c99 -O2 saga_model.c saga_selftest.c -lm -o selftest && ./selftest\n";
    }

    public String arduino(MemoryLimits room) {
        RawInput samples = Optional.ofNullable(raw)
                .orElseThrow(() -> new BadInputException(
                        "--format arduino", "the library takes a sensor's raw samples", "Add --input-rate-hz HZ"));
        ArduinoLibrary.FILES.forEach(target::claimFile);
        return writeC(room, export -> ArduinoLibrary.files(export, samples))
                + "Copy that folder into your sketchbook's libraries, and open its example FromSerial.\n";
    }

    private String writeC(MemoryLimits room, Function<CExport, Map<String, String>> layout) {
        Engine engine = machine.engine(settings.engine());
        List<float[]> windows = quantising.windows(model, settings, machine.progress());
        FixedPoint fixed = quantising.fixedPoint(model, windows, engine);
        CExport export = generate(
                fixed,
                Split.evenSample(
                        windows, Math.max(1, Math.min(SELF_TEST_WINDOWS, SELF_TEST_VALUES / windows.get(0).length))),
                engine);
        requireFit("flash", export.flashBytes(), room.flashBytes);
        requireFit("ram", export.ramBytes(), room.ramBytes);
        layout.apply(export)
                .forEach((name, text) -> AtomicFiles.write(target.folder().resolve(name), text));
        List<List<String>> rows = new ArrayList<>(List.of(
                List.of("flash (bytes)", Integer.toString(export.flashBytes())),
                List.of("RAM (bytes)", Integer.toString(export.ramBytes())),
                List.of(
                        "multiply-adds a window",
                        Long.toString(Operations.multiplyAdds(model.network().graph())))));
        if (quantising.bits() < 32 && model.classifies() && quantising.calibration() != null) {
            rows.add(List.of(
                    "labels as in floating point",
                    TextTable.score(agreement(fixed, Split.evenSample(windows, COMPARED_WINDOWS), engine))));
        }
        String form = fixed != null
                ? "fixed point, " + fixed.precision().title()
                : quantising.weightsAlone(model) ? "floating point, 8-bit weights" : "floating point";
        return new TextTable(List.of(form, ""), rows).text() + "\n" + describeInput() + describeDecoding("saga_decode")
                + "Written to " + target.folder() + ". ";
    }

    private CExport generate(@Nullable FixedPoint fixed, List<float[]> stored, Engine engine) {
        if (fixed == null) {
            return CExport.inFloat(model, quantising.weightsAlone(model), raw, stored, engine);
        }
        return raw == null
                ? CExport.inFixedPoint(model, fixed, stored)
                : CExport.inIntegers(model, new FixedInput(raw, fixed), stored);
    }

    /** A line on what the export must be given. The warnings about that go to the progress. */
    private String describeInput() {
        if (raw != null) {
            raw.warnings().forEach(machine.progress()::warn);
            return "Input: raw samples at " + raw.description() + ".\n";
        }
        return TextTable.format(
                "Input: windows at %s Hz in %s, with %s. With --input-rate-hz it would take raw samples.%n",
                (float) model.windowing().rateHz(),
                String.join(" and ", model.units().stream().distinct().toList()),
                model.axes().stated() ? "Android's axes and signs" : "the axes and signs of the training data");
    }

    /** A line on the lag of {@code decoder}, or nothing for a model without one. */
    private String describeDecoding(String decoder) {
        return model.decoding()
                .map(decoding -> TextTable.format(
                        "%s gives predict's timeline, with a lag of %d rows (%s s).%n",
                        decoder, decoding.lagRows(), decoding.lagSeconds()))
                .orElse("");
    }

    private double agreement(@Nullable FixedPoint fixed, List<float[]> windows, Engine engine) {
        float[][] exact = model.predictions(windows, engine);
        float[][] rounded = quantising.predictions(model, fixed, windows, engine);
        return IntStream.range(0, exact.length)
                .map(i -> Vectors.argmax(exact[i]) == Vectors.argmax(rounded[i]) ? 1 : 0)
                .average()
                .orElseThrow();
    }

    private static void requireFit(String memory, int needed, long free) {
        if (needed > free) {
            throw new BadInputException(
                    "--" + memory,
                    "the model needs " + needed + " bytes, and " + free + " are free",
                    "Use fewer --bits, or train a smaller model, such as --method small, or --method resnet with fewer resnet.filters");
        }
    }
}
