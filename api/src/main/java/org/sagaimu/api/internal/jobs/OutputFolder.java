package org.sagaimu.api.internal.jobs;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.WholeFiles;
import org.sagaimu.data.BadInputException;
import org.sagaimu.nn.internal.train.CheckpointFile;
import org.sagaimu.pipeline.internal.migration.resume.StoredJob;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.text.Toml;
import org.sagaimu.pipeline.internal.tuning.Journals;

/**
 * The folder of one job, held by one process. While the job is unfinished a marker holds the data's fingerprint, and
 * only the same data and settings may go on with it. Another job's files are replaced only when that is asked for. The
 * new job then works in a subfolder, and the old files stay until the new ones are whole.
 */
public final class OutputFolder implements AutoCloseable {
    public static final String SETTINGS = "run.toml";
    public static final String MODEL = "model.safetensors";
    public static final String BACKBONE = "backbone.safetensors";
    public static final String METRICS = "metrics.json";
    public static final String CURVES = "curves.csv";
    public static final String REPORT = "report.html";
    public static final String CAMPAIGN = "campaign.toml";
    public static final String TRIALS = "trials.jsonl";

    private static final String MARKER = "unfinished";
    private static final String STAGING = ".replacement";

    /** In the subfolder, lists the finished files, so that a kill while they are moved loses none. */
    private static final String FINISHED = "finished";

    private static final List<String> WHILE_RUNNING = List.of(
            MARKER,
            CheckpointFile.beside(Path.of(MODEL)).toString(),
            CheckpointFile.beside(Path.of(BACKBONE)).toString());
    private static final List<String> PRODUCTS = Stream.of(
                    Stream.of(SETTINGS, MODEL, BACKBONE, CURVES, METRICS, REPORT),
                    Journals.beside(Path.of(TRIALS)).all().stream().map(Path::toString),
                    Stream.of(CAMPAIGN),
                    WHILE_RUNNING.stream())
            .flatMap(names -> names)
            .toList();

    private final Path folder;
    private final Path staging;
    private final FolderLock lock;
    private Path working;

    private OutputFolder(Path folder) {
        this.folder = folder;
        staging = folder.resolve(STAGING);
        working = folder;
        lock = new FolderLock(folder);
    }

    /**
     * Where a job writes, and whether it may replace what is there.
     *
     * @param inputs files that the job reads, and so may never replace
     */
    public record Target(Path folder, boolean overwrite, List<Path> inputs) {
        /** The same target with more inputs. */
        public Target reading(List<Path> more) {
            return new Target(
                    folder,
                    overwrite,
                    Stream.concat(inputs.stream(), more.stream()).toList());
        }

        /** The settings to go on with, which keep the defaults that the job in the folder was started with. */
        Settings resuming(String file, Settings settings) {
            return overwrite ? settings : StoredJob.resuming(folder.resolve(file), settings);
        }

        /** The path of one file to write. It is refused if that is an input, or exists and may not be replaced. */
        public Path claimFile(String name) {
            AtomicFiles.requireNoInput(folder.resolve(name), inputs);
            AtomicFiles.requireFree(folder.resolve(name), overwrite);
            return folder.resolve(name);
        }
    }

    /** What a job is recognised by: the values in a file and, unless it is a search, a marker. */
    private record Identity(
            String file, String text, @Nullable String marker) {
        /** How the job in a folder differs from this one. Empty if the folder holds no job that could go on. */
        Optional<List<String>> changesIn(Path folder) {
            if (!Files.exists(folder.resolve(file)) || (marker != null && !Files.exists(folder.resolve(MARKER)))) {
                return Optional.empty();
            }
            List<String> changes = new ArrayList<>(StoredJob.differences(folder.resolve(file), text));
            if (changes.isEmpty()
                    && marker != null
                    && StoredJob.hasComparableFingerprint(folder.resolve(file))
                    && !Toml.text(folder.resolve(MARKER)).equals(marker)) {
                changes.add("the data, the backbone or a plug-in have changed");
            }
            return Optional.of(changes);
        }

        boolean isStoredIn(Path folder) {
            try {
                return StoredJob.differences(folder.resolve(file), text).isEmpty();
            } catch (BadInputException noToml) {
                return false;
            }
        }

        boolean continuesIn(Path folder) {
            return changesIn(folder).filter(List::isEmpty).isPresent();
        }

        void write(Path folder) {
            AtomicFiles.write(folder.resolve(file), text);
            if (marker != null) {
                AtomicFiles.write(folder.resolve(MARKER), marker);
            }
        }
    }

    static OutputFolder claim(Target target, Settings settings, String fingerprintOfInputs) {
        return claim(target, new Identity(SETTINGS, settings.toml(), fingerprintOfInputs + "\n"));
    }

    /** For a search, which stays open to a larger budget: it goes on whenever its {@code description} is the same. */
    static OutputFolder claimStudy(Target target, String description) {
        return claim(target, new Identity(CAMPAIGN, description, null));
    }

    /** Whether a folder holds a run that has started and not finished. */
    static boolean holdsUnfinishedRun(Path folder) {
        return Files.exists(folder.resolve(MARKER));
    }

    /** Refuses a folder that has any file of a run, unless it may be replaced. */
    public static void requireFree(Target target) {
        PRODUCTS.forEach(target::claimFile);
    }

    private static OutputFolder claim(Target target, Identity identity) {
        OutputFolder out = new OutputFolder(target.folder);
        try {
            out.prepare(target, identity);
            return out;
        } catch (RuntimeException refusal) {
            out.close();
            throw refusal;
        }
    }

    private void prepare(Target target, Identity identity) {
        if (Files.exists(staging.resolve(FINISHED))) {
            moveIntoPlace();
        }
        if (identity.continuesIn(folder)) {
            return;
        }
        List<String> present = PRODUCTS.stream()
                .filter(name -> Files.exists(folder.resolve(name)))
                .toList();
        // A kill between the settings and the marker leaves the settings alone.
        if (present.isEmpty() || (present.equals(List.of(identity.file)) && identity.isStoredIn(folder))) {
            identity.write(folder);
            return;
        }
        present.forEach(name -> AtomicFiles.requireNoInput(folder.resolve(name), target.inputs));
        if (!target.overwrite) {
            throw new BadInputException(
                    folder.toString(),
                    skipReason(identity, present),
                    "Choose another --out, or add --overwrite to replace it");
        }
        working = staging;
        if (!identity.continuesIn(staging)) {
            PRODUCTS.forEach(name -> WholeFiles.delete(staging.resolve(name)));
            identity.write(staging);
        }
    }

    private String skipReason(Identity identity, List<String> present) {
        return identity.changesIn(folder)
                .map(changes ->
                        (identity.marker == null ? "it holds another search: " : "it holds an unfinished run, and ")
                                + String.join("; ", changes))
                .orElse(
                        present.contains(REPORT) && present.contains(SETTINGS)
                                ? "it holds a finished run"
                                : "it holds " + String.join(", ", present) + " already");
    }

    /** Where the job writes the file of that name. */
    Path file(String name) {
        return working.resolve(name);
    }

    void finish() {
        if (working.equals(staging)) {
            AtomicFiles.write(
                    staging.resolve(FINISHED),
                    PRODUCTS.stream()
                            .filter(name -> !WHILE_RUNNING.contains(name) && Files.exists(file(name)))
                            .collect(Collectors.joining("\n")));
            moveIntoPlace();
        } else {
            WHILE_RUNNING.stream()
                    .sorted(Comparator.comparing(MARKER::equals))
                    .forEach(name -> WholeFiles.delete(file(name)));
        }
    }

    /** It can be repeated after a kill at any point. */
    private void moveIntoPlace() {
        List<String> finished = Toml.text(staging.resolve(FINISHED)).lines().toList();
        for (String name : PRODUCTS) {
            if (!finished.contains(name)) {
                WholeFiles.delete(folder.resolve(name));
                WholeFiles.delete(staging.resolve(name));
            } else if (Files.exists(staging.resolve(name))) {
                WholeFiles.move(staging.resolve(name), folder.resolve(name));
            }
        }
        WholeFiles.delete(staging.resolve(FINISHED));
        WholeFiles.delete(staging);
    }

    @Override
    public void close() {
        lock.close();
    }
}
