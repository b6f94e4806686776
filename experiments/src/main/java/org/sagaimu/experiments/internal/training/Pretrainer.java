package org.sagaimu.experiments.internal.training;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.WholeFiles;
import org.sagaimu.downstream.internal.model.Backbone;
import org.sagaimu.experiments.internal.settings.Settings;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.train.Checkpoint;
import org.sagaimu.nn.internal.train.Objective;
import org.sagaimu.pretrain.internal.MaskedReconstruction;

/** Makes the backbone of a run, from the training part's windows alone. */
public final class Pretrainer {
    private Pretrainer() {}

    /** The backbone that the settings ask for, if any. What is pretrained goes to {@code file}, and is found there again. */
    public static @Nullable Backbone backbone(Setup setup, Machine machine, Path file) {
        Settings.Pretraining settings = setup.settings().pretrain();
        if (!settings.file().isEmpty()) {
            return Backbone.read(Path.of(settings.file()));
        } else if (settings.objective() == Settings.Pretext.NONE) {
            return null;
        } else if (Files.exists(file)) {
            return Backbone.read(file);
        }
        Objective objective = objective(setup);
        Path checkpoint = checkpointOf(file);
        Checkpoint trained = new Stage("Pretraining", settings.schedule(), checkpoint)
                .run(
                        objective,
                        Network.random(objective.graph(), setup.settings().seed()),
                        setup.settings(),
                        machine);
        Backbone backbone =
                new Backbone(setup.data().windowing(), trained.network(), trained.losses(), setup.provenance());
        backbone.write(file);
        WholeFiles.delete(checkpoint);
        return backbone;
    }

    public static Path checkpointOf(Path file) {
        return file.resolveSibling(file.getFileName() + ".checkpoint");
    }

    private static Objective objective(Setup setup) {
        Settings.Pretraining settings = setup.settings().pretrain();
        Dataset data = setup.data();
        Graph graph = settings.backbone().autoencoder(data.channels(), data.length());
        return new MaskedReconstruction(
                graph, data, setup.split().train(), settings.weights(), settings.levels(), settings.masks());
    }
}
