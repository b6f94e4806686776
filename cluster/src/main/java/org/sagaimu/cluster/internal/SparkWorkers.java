package org.sagaimu.cluster.internal;

import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.cohort.ParticipantTask;
import org.sagaimu.pipeline.internal.cohort.TimelineRequest;
import org.sagaimu.pipeline.internal.measure.Extras;
import org.sagaimu.pipeline.internal.measure.FrozenTrial;
import org.sagaimu.pipeline.internal.measure.Measurement;
import org.sagaimu.pipeline.internal.measure.Run;
import org.sagaimu.pipeline.internal.measure.Workers;
import org.sagaimu.pipeline.internal.text.Resources;
import org.sagaimu.pretrain.internal.BackboneCache;
import org.sagaimu.readers.internal.Participant;
import org.sagaimu.search.internal.Score;

/** Each run is a Spark job of one task, so Spark repeats just the runs of an executor that it loses. */
final class SparkWorkers implements Workers, AutoCloseable {
    private static final String EXECUTOR_OPTIONS = "spark.executor.extraJavaOptions";

    private final Map<Path, Lock> backboneLocks = new ConcurrentHashMap<>();
    private @Nullable Shipping shipping;

    /** Far more than most clusters run at once: Spark queues them, and many only wait for a backbone. */
    @Override
    public int slots() {
        return 256;
    }

    /** Not before the first run, so that a wrong call or a finished study asks the cluster for nothing. */
    private synchronized Shipping start() {
        if (shipping == null) {
            SparkConf conf = new SparkConf().setIfMissing("spark.app.name", "saga");
            conf.set(
                    EXECUTOR_OPTIONS,
                    String.join(" ", Resources.engineOptions()) + " " + conf.get(EXECUTOR_OPTIONS, ""));
            shipping = new Shipping(new JavaSparkContext(conf));
        }
        return shipping;
    }

    @Override
    public Measurement measure(Run run, BackboneCache cache, Machine machine) {
        Shipping files = start();
        ShippedSetup setup = ShippedSetup.of(run.plan().setup(), files);
        ShippedSetup pretraining = ShippedSetup.of(run.pretraining(), files);
        ShippedSetup teacher =
                run.teacher() == null ? null : ShippedSetup.of(run.teacher().setup(), files);
        Extras extras = run.extras();
        return onExecutor(
                (own, executor) -> new Run(
                                setup.plan(),
                                pretraining.plan().setup(),
                                teacher == null ? null : teacher.plan(),
                                extras)
                        .measure(own, executor),
                run.backbones(cache));
    }

    /** Checkpoints stay on the executors, so a trial that is promoted pretrains from its start again. */
    @Override
    public Score score(FrozenTrial trial, BackboneCache cache, Machine machine) {
        ShippedSetup setup = ShippedSetup.of(trial.plan().setup(), start());
        double share = trial.share();
        return onExecutor(
                (own, executor) -> new FrozenTrial(setup.plan(), share).score(own, executor),
                List.of(trial.backbone(cache)));
    }

    /** A single file would get another name on an executor, and is one task anyway. */
    @Override
    public String predict(ParticipantTask task, Machine machine) {
        if (task.participant().recordings().isEmpty()) {
            return task.run(machine);
        }
        Shipping files = start();
        String model = files.ship(task.model().toString());
        String data = files.ship(task.data().toString());
        ShippedSettings settings = ShippedSettings.of(task.settings(), files);
        Participant participant = task.participant();
        TimelineRequest request = task.request();
        return onExecutor(
                (own, executor) -> new ParticipantTask(
                                Path.of(SparkFiles.get(model)),
                                Path.of(SparkFiles.get(data)),
                                participant,
                                settings.overrides().resolve(),
                                request)
                        .run(executor),
                List.of());
    }

    private <R extends Serializable> R onExecutor(SparkTask.Work<R> work, List<Path> backbones) {
        // The first run that needs a backbone makes it, and the others wait for that.
        List<Lock> held = new ArrayList<>();
        try {
            for (Path backbone : backbones) {
                Lock lock = backboneLocks.computeIfAbsent(backbone, absent -> new ReentrantLock());
                lock.lock();
                held.add(lock);
                if (Files.exists(backbone)) {
                    held.remove(held.size() - 1).unlock();
                }
            }
            SparkTask.Outcome<R> outcome = start().context()
                    .parallelize(List.of(SparkTask.of(work, backbones)), 1)
                    .map(SparkTask::run)
                    .collect()
                    .get(0);
            backbones.forEach(file -> outcome.backbones().stream()
                    .filter(made -> made.is(file))
                    .forEach(made -> AtomicFiles.write(file, made.bytes())));
            return outcome.value();
        } finally {
            held.forEach(Lock::unlock);
        }
    }

    @Override
    public synchronized void close() {
        if (shipping != null) {
            shipping.close();
        }
    }
}
