package org.sagaimu.api.internal.pipeline;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.settings.Settings;
import org.sagaimu.data.internal.ChannelMoments;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.WholeFiles;
import org.sagaimu.downstream.internal.model.Backbone;
import org.sagaimu.downstream.internal.neural.Standardisation;
import org.sagaimu.masking.internal.Augmentation;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.train.Checkpoint;
import org.sagaimu.nn.internal.train.Objective;
import org.sagaimu.pretrain.internal.JointObjective;
import org.sagaimu.pretrain.internal.MaskedReconstruction;
import org.sagaimu.pretrain.internal.PatchReconstruction;
import org.sagaimu.pretrain.internal.TransformationRecognition;
import org.sagaimu.pretrain.internal.VideoAlignment;
import org.sagaimu.pretrain.internal.ViewContrast;

/** Makes the backbone of a run, from the training part's windows alone. */
public final class Pretrainer {
    private Pretrainer() {}

    /** The backbone that the settings ask for, if any. What is pretrained goes to {@code file}, and is found there again. */
    public static @Nullable Backbone backbone(Setup setup, Machine machine, Path file) {
        Settings settings = setup.settings();
        if (!settings.pretrains()) {
            return setup.givenBackbone();
        } else if (Files.exists(file)) {
            return Backbone.read(file);
        }
        Corpus corpus = Corpus.of(setup);
        Engine engine = machine.engine(settings.engine());
        Objective objective = objective(setup, corpus, machine);
        Network start = Network.random(objective.graph(), settings.pretrainingSeed());
        Graph onWindows = objective instanceof VideoAlignment aligned ? aligned.imuSide() : objective.graph();
        Map<String, Tensor> tensors = start.tensors();
        tensors.putAll(Standardisation.fit(Network.of(onWindows, tensors), corpus.sample(), engine)
                .tensors());
        if (objective instanceof VideoAlignment aligned) {
            Network video = Network.of(aligned.videoSide(), tensors);
            tensors.putAll(
                    Standardisation.fit(video, aligned.clipSample(), engine).tensors());
        }
        Path checkpoint = checkpointOf(file);
        Checkpoint trained = new Stage(
                        "Pretraining", settings.pretrain().schedule(), settings.pretrainingSeed(), checkpoint)
                .run(objective, Network.of(objective.graph(), tensors), engine, machine.progress());
        Network network = trained.network();
        Backbone backbone = objective instanceof VideoAlignment aligned
                ? new Backbone(
                        corpus.data().windowing(),
                        Network.of(aligned.imuSide(), network.tensors()),
                        trained.losses(),
                        setup.provenance(),
                        Network.of(aligned.videoSide(), network.tensors()))
                : new Backbone(corpus.data().windowing(), network, trained.losses(), setup.provenance());
        backbone.write(file);
        WholeFiles.delete(checkpoint);
        return backbone;
    }

    public static Path checkpointOf(Path file) {
        return file.resolveSibling(file.getFileName() + ".checkpoint");
    }

    /** Refuses a network that does not suit the objective or the window, before anything is trained or written. */
    public static void requireBuildable(Setup setup) {
        Settings settings = setup.settings();
        if (settings.classifier() == Settings.ClassifierKind.NETWORK) {
            Backbone given = setup.givenBackbone();
            Networks.encoder(setup, given == null ? null : given.network().graph());
        }
        if (settings.pretrains()) {
            Networks.building(() -> imuObjective(setup, Corpus.of(setup)));
        }
        CrossModal.requireUsable(setup);
    }

    static Objective objective(Setup setup, Corpus corpus, Machine machine) {
        Objective own = imuObjective(setup, corpus);
        return own != null && !setup.settings().aligns() ? own : CrossModal.objective(setup, own, machine);
    }

    /** Null where the alignment with video is the only loss. */
    private static @Nullable Objective imuObjective(Setup setup, Corpus corpus) {
        Settings.Pretraining settings = setup.settings().pretrain();
        Dataset data = corpus.data();
        int[] windows = corpus.windows();
        Augmentation views = corpus.views(settings.views());
        return switch (settings.objective()) {
            case MASKS -> settings.weights().total() == 0 ? null : masks(settings, corpus, views);
            case PATCHES ->
                new PatchReconstruction(
                        autoencoder(settings, data),
                        windows,
                        views,
                        ChannelMoments.of(data, windows),
                        settings.masks().coverage());
            case TRANSFORMATIONS -> new TransformationRecognition(setup.settings()::backbone, data, windows, views);
            case CONTRAST -> new ViewContrast(setup.settings()::backbone, data, windows, views);
            case ALIGNMENT, NONE -> null;
        };
    }

    private static Objective masks(Settings.Pretraining settings, Corpus corpus, Augmentation views) {
        Graph autoencoder = autoencoder(settings, corpus.data());
        return settings.weights().masksAlone()
                ? new MaskedReconstruction(
                        autoencoder,
                        corpus.data(),
                        corpus.windows(),
                        views,
                        settings.weights(),
                        settings.levels(),
                        settings.masks())
                : new JointObjective(
                        autoencoder, corpus.data(), corpus.windows(), views, settings.weights(), settings.masks());
    }

    private static Graph autoencoder(Settings.Pretraining settings, Dataset data) {
        return settings.backbone().autoencoder(data.channels(), data.length());
    }
}
