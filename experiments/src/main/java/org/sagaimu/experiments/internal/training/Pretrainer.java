package org.sagaimu.experiments.internal.training;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.WholeFiles;
import org.sagaimu.downstream.internal.model.Backbone;
import org.sagaimu.experiments.internal.settings.Settings;
import org.sagaimu.masking.internal.Views;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.train.Checkpoint;
import org.sagaimu.nn.internal.train.Objective;
import org.sagaimu.pretrain.internal.Architecture;
import org.sagaimu.pretrain.internal.JointObjective;
import org.sagaimu.pretrain.internal.MaskedReconstruction;
import org.sagaimu.pretrain.internal.TransformationRecognition;
import org.sagaimu.pretrain.internal.ViewContrast;

/** Makes the backbone of a run, from the training part's windows alone. */
public final class Pretrainer {
    private Pretrainer() {}

    /** The backbone that the settings ask for, if any. What is pretrained goes to {@code file}, and is found there again. */
    public static @Nullable Backbone backbone(Setup setup, Machine machine, Path file) {
        Settings.Pretraining settings = setup.settings().pretrain();
        if (!settings.file().isEmpty()) {
            return Backbone.read(Path.of(settings.file()));
        } else if (!setup.settings().pretrains()) {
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

    /** Refuses a backbone that does not suit the objective or the window, before anything is trained or written. */
    public static void requireBuildable(Setup setup) {
        if (setup.settings().pretrains()) {
            objective(setup);
        } else if (setup.settings().classifier() == Settings.ClassifierKind.NETWORK
                && setup.settings().pretrain().file().isEmpty()) {
            untrained(setup);
        }
    }

    static Objective objective(Setup setup) {
        Settings.Pretraining settings = setup.settings().pretrain();
        Dataset data = setup.data();
        int[] windows = setup.split().train();
        Views views = setup.views(settings.views());
        Architecture backbone = settings.backbone();
        return building(() -> switch (settings.objective()) {
            case MASKS -> masks(backbone.autoencoder(data.channels(), data.length()), setup, views);
            case TRANSFORMATIONS -> new TransformationRecognition(backbone, data, windows, views);
            case CONTRAST -> new ViewContrast(backbone, data, windows, views);
            case NONE -> throw new IllegalStateException("nothing is pretrained");
        });
    }

    private static Objective masks(Graph autoencoder, Setup setup, Views views) {
        Settings.Pretraining settings = setup.settings().pretrain();
        int[] windows = setup.split().train();
        return settings.weights().masksAlone()
                ? new MaskedReconstruction(
                        autoencoder,
                        setup.data(),
                        windows,
                        views,
                        settings.weights(),
                        settings.levels(),
                        settings.masks())
                : new JointObjective(autoencoder, setup.data(), windows, views, settings.weights(), settings.masks());
    }

    static Network untrained(Setup setup) {
        Node window = Node.input(setup.data().channels(), setup.data().length());
        Node embedding = building(() -> setup.settings().pretrain().backbone().encoder(window));
        return Network.random(
                Graph.of(Outputs.EMBEDDING, embedding), setup.settings().seed());
    }

    private static <T> T building(Supplier<T> network) {
        try {
            return network.get();
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    "pretrain.backbone",
                    String.valueOf(e.getMessage()),
                    "Choose another backbone, objective or window.length");
        }
    }
}
