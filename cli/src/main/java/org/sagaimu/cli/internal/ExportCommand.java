package org.sagaimu.cli.internal;

import java.nio.file.Path;
import java.util.List;
import org.sagaimu.api.internal.jobs.ExportJob;
import org.sagaimu.api.internal.jobs.OutputFolder;
import org.sagaimu.data.BadInputException;
import org.sagaimu.deploy.internal.Exportable;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.settings.Spelling;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "export", description = "Write a model as ONNX for a phone, or as C for a microcontroller.")
final class ExportCommand extends DataCommand {
    @CommandLine.Parameters(paramLabel = "MODEL", description = "A model.safetensors or a backbone.safetensors.")
    Path model;

    @Option(names = "--format", required = true, paramLabel = "NAME", order = 1, description = "onnx, c or arduino.")
    String format;

    @Option(names = "--out", required = true, paramLabel = "DIR", order = 2, description = "The folder to write to.")
    Path out;

    @Option(names = "--overwrite", order = 3, description = "Replace an earlier export there.")
    boolean overwrite;

    @Option(names = "--encoder", order = 4, description = "Only the encoder; of a hierarchical model, its low level.")
    boolean encoder;

    @Option(names = "--flash", paramLabel = "BYTES", order = 9, description = "Refuse C that needs more flash.")
    long flash = Long.MAX_VALUE;

    @Option(names = "--ram", paramLabel = "BYTES", order = 10, description = "Refuse C that needs more RAM.")
    long ram = Long.MAX_VALUE;

    @Mixin
    UnknownFlags unknown;

    @Mixin
    BitFlags bits;

    @Mixin
    InputFlags input;

    @Override
    public void run() {
        Spelling.requireKnown("--format", "format", format, List.of("onnx", "c", "arduino"));
        if (format.equals("onnx") && Math.min(flash, ram) < Long.MAX_VALUE) {
            throw new BadInputException("--format onnx", "--flash and --ram are limits for C", "Leave them out");
        }
        if (encoder && unknown.given()) {
            throw new BadInputException(
                    "--unknown", "an encoder alone has no classes", "Leave out --encoder or --unknown");
        }
        Exportable exported = unknown.given()
                ? Exportable.of(unknown.read(model, machine.machine().progress()), model.toString())
                : Exportable.read(model, encoder);
        Settings chosen = settings.overrides().resolve();
        ExportJob job = new ExportJob(
                exported,
                input.input(exported.windowing(), chosen.data()),
                bits.quantising(),
                chosen,
                new OutputFolder.Target(
                        out, overwrite, bits.calibration == null ? List.of(model) : List.of(model, bits.calibration)),
                machine.machine());
        ExportJob.MemoryLimits room = new ExportJob.MemoryLimits(flash, ram);
        System.out.print(
                switch (format) {
                    case "onnx" -> job.onnx();
                    case "c" -> job.c(room);
                    default -> job.arduino(room);
                });
    }
}
