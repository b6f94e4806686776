package org.sagaimu.experiments.internal.jobs;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.AtomicFiles;
import org.sagaimu.data.internal.Sha256;
import org.sagaimu.data.internal.WholeFiles;
import org.sagaimu.experiments.internal.settings.Toml;
import org.sagaimu.experiments.internal.training.Pretrainer;
import org.sagaimu.experiments.internal.training.Setup;

/**
 * The folder of one job, held by one process. While the job is unfinished a marker holds the data's fingerprint, and
 * only the same data and settings may go on with it. A finished job is replaced only when that is asked for.
 */
public final class OutputFolder implements AutoCloseable {
    public static final String SETTINGS = "run.toml";
    public static final String MODEL = "model.safetensors";
    public static final String BACKBONE = "backbone.safetensors";
    public static final String METRICS = "metrics.json";
    public static final String REPORT = "report.html";

    private static final String MARKER = "unfinished";

    private final Path folder;
    private final FolderLock lock;

    private OutputFolder(Path folder) {
        this.folder = folder;
        lock = new FolderLock(folder);
    }

    /** Where a job writes, and whether it may replace what is there. */
    public record Target(Path folder, boolean overwrite) {}

    static OutputFolder claim(Target target, Setup setup) {
        OutputFolder out = new OutputFolder(target.folder);
        try {
            out.prepare(setup, target.overwrite);
            return out;
        } catch (RuntimeException refusal) {
            out.close();
            throw refusal;
        }
    }

    private void prepare(Setup setup, boolean overwrite) {
        String inputs = fingerprintOfInputs(setup);
        Optional<String> obstacle = Optional.empty();
        if (Files.exists(file(MARKER))) {
            obstacle = changes(setup, inputs).map(what -> "it holds an unfinished run, and " + what);
            if (obstacle.isEmpty()) {
                return;
            }
        } else if (products().filter(product -> !product.equals(file(SETTINGS))).anyMatch(Files::exists)) {
            obstacle = Optional.of("it holds a finished run");
        }
        if (obstacle.isPresent() && !overwrite) {
            throw new BadInputException(
                    folder.toString(), obstacle.get(), "Choose another --out, or add --overwrite to replace it");
        }
        String given = setup.settings().pretrain().file();
        if (!given.isEmpty()
                && Path.of(given)
                        .toAbsolutePath()
                        .normalize()
                        .equals(file(BACKBONE).toAbsolutePath().normalize())) {
            throw new BadInputException(
                    folder.toString(),
                    "this run would replace the backbone that it starts from",
                    "Choose another --out");
        }
        WholeFiles.delete(file(MARKER));
        products().forEach(WholeFiles::delete);
        AtomicFiles.write(file(SETTINGS), setup.settings().toml());
        AtomicFiles.write(file(MARKER), inputs);
    }

    private static String fingerprintOfInputs(Setup setup) {
        String given = setup.settings().pretrain().file();
        return setup.data().fingerprint() + (given.isEmpty() ? "" : " " + Sha256.hex(WholeFiles.bytes(Path.of(given))))
                + "\n";
    }

    private Optional<String> changes(Setup setup, String inputs) {
        JsonNode before = Toml.parse(file(SETTINGS).toString(), Toml.text(file(SETTINGS)));
        List<String> differences =
                Toml.differences(before, Toml.parse(SETTINGS, setup.settings().toml()));
        if (!differences.isEmpty()) {
            return Optional.of(String.join("; ", differences));
        }
        return Toml.text(file(MARKER)).equals(inputs)
                ? Optional.empty()
                : Optional.of("the data or the backbone have changed");
    }

    private Stream<Path> products() {
        return Stream.concat(
                Stream.of(SETTINGS, MODEL, BACKBONE, METRICS, REPORT).map(this::file), checkpoints());
    }

    private Stream<Path> checkpoints() {
        return Stream.of(MODEL, BACKBONE).map(this::file).map(Pretrainer::checkpointOf);
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    void finish() {
        checkpoints().forEach(WholeFiles::delete);
        WholeFiles.delete(file(MARKER));
    }

    @Override
    public void close() {
        lock.close();
    }
}
