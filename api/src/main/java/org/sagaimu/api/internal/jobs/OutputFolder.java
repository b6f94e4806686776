package org.sagaimu.api.internal.jobs;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sagaimu.api.internal.pipeline.Pretrainer;
import org.sagaimu.api.internal.pipeline.Setup;
import org.sagaimu.api.internal.settings.Additions;
import org.sagaimu.api.internal.settings.Toml;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.AtomicFiles;
import org.sagaimu.data.internal.WholeFiles;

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

    public static final String CAMPAIGN = "campaign.toml";
    public static final String TRIALS = "trials.jsonl";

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
        return claim(target, out -> out.prepare(setup, target.overwrite));
    }

    /** For a search, which stays open to a larger budget: it goes on whenever its {@code description} is the same. */
    static OutputFolder claimCampaign(Target target, Setup setup, String description) {
        return claim(target, out -> out.prepareCampaign(setup, description, target.overwrite));
    }

    private static OutputFolder claim(Target target, Consumer<OutputFolder> preparation) {
        OutputFolder out = new OutputFolder(target.folder);
        try {
            preparation.accept(out);
            return out;
        } catch (RuntimeException refusal) {
            out.close();
            throw refusal;
        }
    }

    private void prepare(Setup setup, boolean overwrite) {
        String inputs = setup.fingerprintOfInputs() + "\n";
        if (Files.exists(file(MARKER))) {
            List<String> changes =
                    new ArrayList<>(changes(SETTINGS, setup.settings().toml()));
            if (changes.isEmpty() && !Toml.text(file(MARKER)).equals(inputs)) {
                changes.add("the data or the backbone have changed");
            }
            if (changes.isEmpty()) {
                return;
            }
            requireLeave(overwrite, "it holds an unfinished run, and " + String.join("; ", changes));
        } else if (holdsResults()) {
            requireLeave(overwrite, "it holds a finished run");
        }
        clear(setup);
        AtomicFiles.write(file(SETTINGS), setup.settings().toml());
        AtomicFiles.write(file(MARKER), inputs);
    }

    private void prepareCampaign(Setup setup, String description, boolean overwrite) {
        if (Files.exists(file(CAMPAIGN))) {
            List<String> changes = changes(CAMPAIGN, description);
            if (changes.isEmpty()) {
                return;
            }
            requireLeave(overwrite, "it holds another search: " + String.join("; ", changes));
        } else if (holdsResults() || Files.exists(file(MARKER))) {
            requireLeave(overwrite, "it holds another run");
        }
        clear(setup);
        AtomicFiles.write(file(CAMPAIGN), description);
    }

    private List<String> changes(String stored, String now) {
        return Toml.differences(
                Toml.parse(file(stored).toString(), Additions.leaveOut(Toml.text(file(stored)))),
                Toml.parse(stored, Additions.leaveOut(now)));
    }

    private boolean holdsResults() {
        return products().filter(product -> !product.equals(file(SETTINGS))).anyMatch(Files::exists);
    }

    private void requireLeave(boolean overwrite, String obstacle) {
        if (!overwrite) {
            throw new BadInputException(
                    folder.toString(), obstacle, "Choose another --out, or add --overwrite to replace it");
        }
    }

    private void clear(Setup setup) {
        if (isOwn(BACKBONE, setup.settings().pretrain().file())) {
            throw new BadInputException(
                    folder.toString(),
                    "this run would replace the backbone that it starts from",
                    "Choose another --out");
        }
        if (isOwn(MODEL, setup.settings().finetune().teacher())) {
            throw new BadInputException(
                    folder.toString(), "this run would replace its teacher", "Choose another --out");
        }
        WholeFiles.delete(file(MARKER));
        products().forEach(WholeFiles::delete);
    }

    private boolean isOwn(String product, String given) {
        return WholeFiles.same(Path.of(given), file(product));
    }

    private Stream<Path> products() {
        return Stream.concat(
                Stream.of(SETTINGS, MODEL, BACKBONE, METRICS, REPORT, TRIALS, CAMPAIGN)
                        .map(this::file),
                checkpoints());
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
