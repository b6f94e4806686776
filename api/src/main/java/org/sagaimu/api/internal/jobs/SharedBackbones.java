package org.sagaimu.api.internal.jobs;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.CacheFolder;
import org.sagaimu.core.internal.WholeFiles;
import org.sagaimu.data.BadInputException;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.BackboneKey;
import org.sagaimu.pipeline.internal.Pipeline;
import org.sagaimu.pipeline.internal.Provenances;
import org.sagaimu.pipeline.internal.Setup;
import org.sagaimu.pipeline.internal.text.Resources;
import org.sagaimu.pretrain.internal.BackboneCache;
import org.sagaimu.pretrain.internal.PretrainedBackbone;
import org.sagaimu.pretrain.internal.Pretraining;

/** Keeps the backbones of runs whose labels may grow in the user's cache folder, so that more labels cost no pretraining. */
public final class SharedBackbones {
    private SharedBackbones() {}

    /** The backbone of a run, which is pretrained into {@code file} unless that or the cache has it. */
    static Pipeline.Start start(Setup setup, Path file, Machine machine) {
        if (!setup.settings().pretrains() || !setup.expectsMoreLabels()) {
            return Pipeline.Start.of(
                    setup, () -> BackboneCache.readOrTrain(file, checkpoint -> setup.pretrain(checkpoint, machine)));
        }
        Path shared = shared(setup);
        Optional<PretrainedBackbone> cached = read(shared);
        if (cached.isPresent()) {
            Pretraining pretraining = setup.pretraining().orElseThrow();
            return new Pipeline.Start(
                    cached.get().withProvenance(Provenances.ofBackbone(setup, pretraining.corpus())),
                    Optional.of("Pretraining: reused from an earlier run on these recordings (" + pretraining.describe()
                            + ")."));
        }
        return Pipeline.Start.of(setup, () -> {
            PretrainedBackbone backbone =
                    BackboneCache.readOrTrain(file, checkpoint -> setup.pretrain(checkpoint, machine));
            try {
                backbone.write(shared);
            } catch (BadInputException unwritable) {
                machine.progress().warn("The backbone is not kept for later runs. " + unwritable.getMessage());
            }
            return backbone;
        });
    }

    /** The backbone of a setup that has no folder of its own: the given one, or the cache's, or a new one in the cache. */
    public static @Nullable PretrainedBackbone backbone(Setup setup, Machine machine) {
        if (!setup.settings().pretrains()) {
            return setup.givenBackbone();
        }
        Path shared = shared(setup);
        return read(shared).orElseGet(() -> {
            WholeFiles.delete(shared);
            return BackboneCache.readOrTrain(shared, checkpoint -> setup.pretrain(checkpoint, machine));
        });
    }

    private static Path shared(Setup setup) {
        return CacheFolder.path()
                .resolve("backbones")
                .resolve(Resources.version() + "-" + BackboneKey.of(setup) + ".safetensors");
    }

    /** A damaged file is as good as none, since the backbone can be pretrained again. */
    private static Optional<PretrainedBackbone> read(Path file) {
        try {
            return Optional.of(PretrainedBackbone.read(file));
        } catch (BadInputException missingOrDamaged) {
            return Optional.empty();
        }
    }
}
