package org.sagaimu.cpu.internal;

import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

/** Threads that share out numbered tasks. The caller is member 0, so a team of one starts no thread. */
final class Team implements AutoCloseable {
    interface Job {
        void run(int member, int task);
    }

    private final Phaser barrier;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicReference<Throwable> failure = new AtomicReference<>();
    private Job job = (member, task) -> {};
    private int tasks;

    Team(int size) {
        barrier = new Phaser(size);
        for (int i = 1; i < size; i++) {
            int member = i;
            Thread thread = new Thread(() -> serve(member), "saga-cpu-" + member);
            thread.setDaemon(true);
            thread.start();
        }
    }

    /** Returns when all tasks have run, and throws what any of them threw. */
    void run(int tasks, Job job) {
        if (tasks == 1) {
            job.run(0, 0);
            return;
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

    private void serve(int member) {
        while (barrier.arriveAndAwaitAdvance() >= 0) {
            work(member);
        }
    }

    private void work(int member) {
        try {
            for (int task = next.getAndIncrement(); task < tasks; task = next.getAndIncrement()) {
                job.run(member, task);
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
