package org.sagaimu.cluster.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.Resources;
import org.sagaimu.api.internal.measure.Measurement;
import org.sagaimu.api.internal.measure.Run;
import org.sagaimu.api.internal.measure.Workers;
import org.sagaimu.data.internal.AtomicFiles;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pretrain.internal.BackboneCache;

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

    /** Not before the first run, so that a wrong call or a finished campaign asks the cluster for nothing. */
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
        List<Path> backbones = run.backbones(cache);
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
            SparkTask.Outcome outcome = files.context()
                    .parallelize(List.of(SparkTask.of(run, backbones, files)), 1)
                    .map(SparkTask::run)
                    .collect()
                    .get(0);
            backbones.forEach(file -> outcome.backbones().stream()
                    .filter(made -> made.is(file))
                    .forEach(made -> AtomicFiles.write(file, made.bytes())));
            return outcome.measurement();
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
