package org.sagaimu.cluster.internal;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.WholeFiles;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.nn.internal.train.DivergedException;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pretrain.internal.BackboneCache;

/**
 * A run or a trial on its way to an executor.
 *
 * @param wanted the names of the backbones that it reads or makes
 * @param given those of them that the driver's cache has
 */
record SparkTask<R extends Serializable>(Work<R> work, List<String> wanted, List<CachedFile> given)
        implements Serializable {
    /** What the executor computes. It may capture only what can be serialised. */
    interface Work<R> extends Serializable {
        R on(BackboneCache cache, Machine machine);
    }

    record CachedFile(String name, byte[] bytes) implements Serializable {
        static CachedFile of(Path file) {
            return new CachedFile(String.valueOf(file.getFileName()), WholeFiles.bytes(file));
        }

        boolean is(Path file) {
            return file.endsWith(name);
        }
    }

    /** A refusal comes back as a value, because Spark would repeat a task that threw it. */
    record Outcome<R extends Serializable>(
            @Nullable R result, @Nullable RuntimeException refusal, List<CachedFile> backbones)
            implements Serializable {
        R value() {
            if (refusal != null) {
                throw refusal;
            }
            return Objects.requireNonNull(result);
        }
    }

    static <R extends Serializable> SparkTask<R> of(Work<R> work, List<Path> backbones) {
        return new SparkTask<>(
                work,
                backbones.stream()
                        .map(file -> String.valueOf(file.getFileName()))
                        .toList(),
                backbones.stream().filter(Files::exists).map(CachedFile::of).toList());
    }

    /** On the executor, with a cache of its own for this task alone. */
    Outcome<R> run() throws IOException {
        Path folder = Files.createTempDirectory("saga-backbones");
        try {
            given.forEach(file -> AtomicFiles.write(folder.resolve(file.name), file.bytes));
            return runIn(folder);
        } finally {
            try (Stream<Path> files = Files.list(folder)) {
                files.forEach(WholeFiles::delete);
            }
            Files.delete(folder);
        }
    }

    private Outcome<R> runIn(Path folder) {
        try {
            Machine machine = new Machine(TaskContext.get().cpus(), Progress.silent());
            R result = machine.call(() -> work.on(BackboneCache.in(folder, folder), machine));
            return new Outcome<>(
                    result,
                    null,
                    wanted.stream()
                            .map(folder::resolve)
                            .filter(file -> given.stream().noneMatch(known -> known.is(file)))
                            .map(CachedFile::of)
                            .toList());
        } catch (BadInputException | DivergedException refusal) {
            return new Outcome<>(null, refusal, List.of());
        }
    }
}
