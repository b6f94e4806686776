package org.sagaimu.pretrain.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.WholeFiles;
import org.sagaimu.nn.internal.train.CheckpointFile;

/** A folder of backbones, each under a key of all that decides it. Thread-safe. */
public final class BackboneCache {
    private final Path folder;
    private final Map<Path, Object> locks = new ConcurrentHashMap<>();

    private BackboneCache(Path folder) {
        this.folder = folder;
    }

    /** In the folder that was asked for, or else inside the job's own. */
    public static BackboneCache in(@Nullable Path folder, Path out) {
        return new BackboneCache(folder != null ? folder : out.resolve("backbones"));
    }

    /** The file of a key, which need not exist. */
    public Path file(String key) {
        return folder.resolve(key + ".safetensors");
    }

    /** Reads the backbone of a key, or else trains and stores it. {@code train} is given the file for its checkpoint. */
    public PretrainedBackbone get(String key, Function<Path, PretrainedBackbone> train) {
        synchronized (lock(key)) {
            return readOrTrain(file(key), train);
        }
    }

    /** The file of a key's backbone after its first epochs, which need not exist. */
    public Path partialFile(String key, int epochs) {
        return file(key + "-epoch" + epochs);
    }

    /** As {@link #get}, for the first epochs alone. The checkpoint stays, so a longer training goes on from it. */
    public PretrainedBackbone getPartial(String key, int epochs, Function<Path, PretrainedBackbone> train) {
        synchronized (lock(key)) {
            return readOrTrain(partialFile(key, epochs), own -> train.apply(CheckpointFile.beside(file(key))));
        }
    }

    private Object lock(String key) {
        return locks.computeIfAbsent(file(key), file -> new Object());
    }

    /** As {@link #get}, for any file. */
    public static PretrainedBackbone readOrTrain(Path file, Function<Path, PretrainedBackbone> train) {
        if (Files.exists(file)) {
            return PretrainedBackbone.read(file);
        }
        PretrainedBackbone backbone = train.apply(CheckpointFile.beside(file));
        backbone.write(file);
        WholeFiles.delete(CheckpointFile.beside(file));
        return backbone;
    }
}
