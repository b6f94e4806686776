package org.sagaimu.cli.internal;

import java.nio.file.Path;
import picocli.CommandLine.Parameters;

/** The arguments of the commands that run an encoder over recordings. */
final class EncoderAndData {
    @Parameters(index = "0", paramLabel = "MODEL", description = "A model.safetensors or a backbone.safetensors.")
    Path model;

    @Parameters(index = "1", paramLabel = "DATA", description = DataCommand.RECORDINGS)
    Path data;
}
