package org.sagaimu.downstream.internal.training;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.TrainingSet;
import org.sagaimu.downstream.internal.neural.Prototypes;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.inference.Inference;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pretrain.internal.PretrainedBackbone;
import org.sagaimu.pretrain.internal.video.ClipSource;
import org.sagaimu.pretrain.internal.video.VideoSide;

/** Classifies by the nearest prototype clip (Cheshmi et al. 2025). The labels name the clips, and no window is trained on one. */
public record ZeroShot(ClipSource clips, boolean pretrainsWithVideo, long seed, String engine) implements Learner {
    @Override
    public void requireRunnable(TrainingSet set, @Nullable PretrainedBackbone given) {
        if (given == null ? !pretrainsWithVideo : given.video() == null) {
            throw noVideoSide();
        }
    }

    @Override
    public Fit fit(TrainingSet set, @Nullable PretrainedBackbone backbone, @Nullable Path checkpoint, Machine machine) {
        Labelled prototypes = set.labelled();
        VideoSide side = clips.read(set.data(), prototypes.windows(), machine.progress());
        Network video = backbone == null ? null : backbone.video();
        if (backbone == null || video == null || !video.graph().input().equals(side.shape())) {
            throw noVideoSide();
        }
        Engine started = machine.engine(engine);
        float[][] embedded = Inference.outputs(video, Outputs.SHARED, side.inputs(prototypes.windows(), seed), started);
        return new Fit(
                Prototypes.classifier(backbone.network(), embedded, prototypes, started),
                List.of(),
                List.of("Prototypes: " + prototypes.size() + " labelled clips, with no fine-tuning."));
    }

    private static BadInputException noVideoSide() {
        return new BadInputException(
                "classifier",
                "prototypes need a backbone that was pretrained with this kind of video",
                "Use --method zero-shot, with the video settings of the pretraining");
    }
}
