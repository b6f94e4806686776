package org.sagaimu.experiments.internal.jobs;

import java.nio.file.Path;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.downstream.internal.model.Encoder;
import org.sagaimu.experiments.internal.settings.Settings;
import org.sagaimu.experiments.internal.training.Machine;
import org.sagaimu.experiments.internal.training.Setup;

/** Embeds every window of a dataset, read with the encoder's own preprocessing. */
public final class EmbedJob {
    private EmbedJob() {}

    public static float[][] run(Path file, Path path, Settings settings, Machine machine) {
        Encoder encoder = Encoder.read(file);
        Dataset data = Setup.read(path, settings.data().options(), encoder.windowing(), machine.progress());
        if (encoder.range() != null) {
            Predicting.warn(encoder.range(), path, data, machine.progress());
        }
        return encoder.embed(data.allWindows(), machine.engine(settings.engine()));
    }
}
