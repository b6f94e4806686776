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
import org.sagaimu.api.internal.measure.Extras;
import org.sagaimu.api.internal.measure.Measurement;
import org.sagaimu.api.internal.measure.Run;
import org.sagaimu.api.internal.pipeline.Plan;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.AtomicFiles;
import org.sagaimu.data.internal.WholeFiles;
import org.sagaimu.nn.internal.progress.Progress;
import org.sagaimu.nn.internal.train.DivergedException;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pretrain.internal.BackboneCache;

/**
 * A {@link Run} on its way to an executor.
 *
 * @param backbones those of its backbones that the driver's cache has
 */
record SparkTask(
        ShippedSetup setup,
        ShippedSetup pretraining,
        @Nullable ShippedSetup teacher,
        Extras extras,
        List<CachedFile> backbones)
        implements Serializable {
    record CachedFile(String name, byte[] bytes) implements Serializable {
        static CachedFile of(Path file) {
            return new CachedFile(String.valueOf(file.getFileName()), WholeFiles.bytes(file));
        }

        boolean is(Path file) {
            return file.endsWith(name);
        }
    }

    /** A refusal comes back as a value, because Spark would repeat a task that threw it. */
    record Outcome(@Nullable Measurement result, @Nullable RuntimeException refusal, List<CachedFile> backbones)
            implements Serializable {
        Measurement measurement() {
            if (refusal != null) {
                throw refusal;
            }
            return Objects.requireNonNull(result);
        }
    }

    static SparkTask of(Run run, List<Path> backbones, Shipping shipping) {
        Plan teacher = run.teacher();
        return new SparkTask(
                ShippedSetup.of(run.plan().setup(), shipping),
                ShippedSetup.of(run.pretraining(), shipping),
                teacher == null ? null : ShippedSetup.of(teacher.setup(), shipping),
                run.extras(),
                backbones.stream().filter(Files::exists).map(CachedFile::of).toList());
    }

    /** On the executor, with a cache of its own for this run alone. */
    Outcome run() throws IOException {
        Path folder = Files.createTempDirectory("saga-backbones");
        try {
            backbones.forEach(file -> AtomicFiles.write(folder.resolve(file.name), file.bytes));
            return measure(BackboneCache.in(folder, folder));
        } finally {
            try (Stream<Path> files = Files.list(folder)) {
                files.forEach(WholeFiles::delete);
            }
            Files.delete(folder);
        }
    }

    private Outcome measure(BackboneCache cache) {
        try {
            Machine machine = new Machine(TaskContext.get().cpus(), Progress.silent());
            Run run = machine.call(
                    () -> new Run(setup.plan(), pretraining.unpack(), teacher == null ? null : teacher.plan(), extras));
            Measurement result = run.measure(cache, machine);
            return new Outcome(
                    result,
                    null,
                    run.backbones(cache).stream()
                            .filter(file -> backbones.stream().noneMatch(given -> given.is(file)))
                            .map(CachedFile::of)
                            .toList());
        } catch (BadInputException | DivergedException refusal) {
            return new Outcome(null, refusal, List.of());
        }
    }
}
