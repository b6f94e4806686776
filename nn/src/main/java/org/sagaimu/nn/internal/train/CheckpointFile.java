package org.sagaimu.nn.internal.train;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.store.Safetensors;
import org.sagaimu.nn.internal.store.SealedFile;
import org.sagaimu.nn.internal.store.StoredJson;

/** Saves training after each epoch. */
public record CheckpointFile(Path file) implements TrainingListener {
    /** Where the training that will write {@code product} keeps its checkpoint. */
    public static Path beside(Path product) {
        return product.resolveSibling(product.getFileName() + ".checkpoint");
    }

    @Override
    public void onEpoch(Checkpoint checkpoint) {
        Optimizer.State adam = checkpoint.optimizer();
        Safetensors content = Safetensors.of(checkpoint.network())
                .with("adam.mean", Tensor.vector(adam.mean()))
                .with("adam.mean_square", Tensor.vector(adam.meanSquare()))
                .with("adam.steps", Long.toString(adam.steps()))
                .with("losses", StoredJson.write(checkpoint.losses()))
                .with("curves", StoredJson.write(checkpoint.curves()));
        SealedFile.CHECKPOINT.write(file, content);
    }

    public Optional<Checkpoint> read() {
        return Files.exists(file)
                ? Optional.of(SealedFile.CHECKPOINT.read(file, CheckpointFile::checkpoint))
                : Optional.empty();
    }

    private static Checkpoint checkpoint(Safetensors content) {
        Optimizer.State adam = new Optimizer.State(
                content.tensor("adam.mean").values(),
                content.tensor("adam.mean_square").values(),
                Long.parseLong(content.text("adam.steps")));
        return new Checkpoint(
                content.network(),
                adam,
                List.of(StoredJson.read(content, "losses", Double[].class)),
                CurvePoint.read(content));
    }
}
