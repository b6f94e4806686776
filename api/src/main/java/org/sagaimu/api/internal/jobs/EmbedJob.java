package org.sagaimu.api.internal.jobs;

import java.nio.file.Path;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.downstream.internal.model.Encoder;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.prediction.ModelRunner;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pretrain.internal.PretrainedBackbone;

/** Embeds every window of a dataset, read with the encoder's own preprocessing. */
public final class EmbedJob {
    private EmbedJob() {}

    /** The embeddings {@code [window][feature]}, and the windows that they are of. */
    public record Result(float[][] rows, Dataset data) {}

    /** {@code file} holds a neural model or a backbone. */
    public static Result run(Path file, Input input, Settings settings, Machine machine) {
        Encoder encoder = Encoder.read(file);
        // A model that decodes timelines has a row for each of its overlapping windows.
        Windowing windowing = PretrainedBackbone.isIn(file)
                ? encoder.windowing()
                : Model.read(file).windowing();
        Dataset data = input.read(settings, windowing, machine.progress());
        if (encoder.range() != null) {
            ModelRunner.warn(encoder.range(), data, machine.progress());
        }
        return new Result(encoder.embed(data.allWindows(), machine.engine(settings.engine())), data);
    }
}
