package org.sagaimu.api.internal.jobs;

import java.nio.file.Path;
import org.sagaimu.api.internal.pipeline.Machine;
import org.sagaimu.api.internal.pipeline.Setup;
import org.sagaimu.api.internal.settings.Settings;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.downstream.internal.model.Encoder;

/** Embeds every window of a dataset, read with the encoder's own preprocessing. */
public final class EmbedJob {
    private EmbedJob() {}

    public static float[][] run(Path file, Path path, Settings settings, Machine machine) {
        Encoder encoder = Encoder.read(file);
        Dataset data = Setup.read(path, settings.data().options(), encoder.windowing(), machine.progress());
        if (encoder.range() != null) {
            ModelRunner.warn(encoder.range(), path, data, machine.progress());
        }
        return encoder.embed(data.allWindows(), machine.engine(settings.engine()));
    }
}
