package org.sagaimu.cpu.internal;

import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

/** Threads that share out numbered tasks. The caller is worker 0, and the others start when they are first needed. */
final class ThreadPool implements AutoCloseable {
    interface Job {
        void run(int worker, int task);
    }

    private final Phaser barrier;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicReference<Throwable> failure = new AtomicReference<>();
    private Job job = (worker, task) -> {};
    private int tasks;
    private boolean started;

    ThreadPool(int size) {
        barrier = new Phaser(size);
    }

    private void start() {
        started = true;
        for (int i = 1; i < barrier.getRegisteredParties(); i++) {
            int worker = i;
            Thread thread = new Thread(() -> serve(worker), "saga-cpu-" + worker);
            thread.setDaemon(true);
            thread.start();
        }
    }

    /** Returns when all tasks have run, and throws what any of them threw. */
    void run(int tasks, Job job) {
        if (tasks == 1) {
            job.run(0, 0);
            return;
        } else if (!started) {
            start();
        }
        this.job = job;
        this.tasks = tasks;
        next.set(0);
        barrier.arriveAndAwaitAdvance();
        work(0);
        Throwable thrown = failure.getAndSet(null);
        if (thrown instanceof Error error) {
            throw error;
        } else if (thrown instanceof RuntimeException exception) {
            throw exception;
        }
    }

    private void serve(int worker) {
        while (barrier.arriveAndAwaitAdvance() >= 0) {
            work(worker);
        }
    }

    private void work(int worker) {
        try {
            for (int task = next.getAndIncrement(); task < tasks; task = next.getAndIncrement()) {
                job.run(worker, task);
            }
        } catch (RuntimeException | Error thrown) {
            failure.compareAndSet(null, thrown);
        }
        barrier.arriveAndAwaitAdvance();
    }

    @Override
    public void close() {
        barrier.forceTermination();
    }
}
