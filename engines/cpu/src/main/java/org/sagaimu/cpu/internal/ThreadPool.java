package org.sagaimu.cpu.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Threads that share out numbered tasks. The caller is worker 0, and the others start when they are first needed.
 *
 * <p>Each worker begins with its own range of the tasks, so that it finds its cache as it left it, and then helps the others. The
 * caller waits for tasks and not for threads, so a thread that the system keeps off the processor delays nobody.
 */
final class ThreadPool implements AutoCloseable {
    /** Waking a parked thread takes as long as a small task, so a thread that waits stays awake this long. */
    private static final long SPIN_NANOSECONDS = 1_000_000;

    interface Job {
        void run(int worker, int task);
    }

    interface Summand {
        double of(int worker, int task);
    }

    private final int size;
    private final List<Thread> helpers = new ArrayList<>();
    private volatile @Nullable Round current;
    private volatile boolean closed;

    ThreadPool(int size) {
        this.size = size;
    }

    /** Returns when all tasks have run, and throws what any of them threw. */
    void run(int tasks, Job job) {
        if (tasks <= 1 || size == 1) {
            for (int task = 0; task < tasks; task++) {
                job.run(0, task);
            }
            return;
        }
        while (helpers.size() < size - 1) {
            start(helpers.size() + 1);
        }
        Round round = new Round(tasks, job);
        current = round;
        helpers.forEach(LockSupport::unpark);
        round.work(0);
        for (long since = System.nanoTime(); round.unfinished.get() > 0; ) {
            pause(since);
        }
        current = null;
        if (round.failure instanceof Error error) {
            throw error;
        } else if (round.failure instanceof RuntimeException exception) {
            throw exception;
        }
    }

    /** Runs the tasks, and adds their results in the order of the tasks. */
    double sum(int tasks, Summand summand) {
        double[] results = new double[tasks];
        run(tasks, (worker, task) -> results[task] = summand.of(worker, task));
        double sum = 0;
        for (double result : results) {
            sum += result;
        }
        return sum;
    }

    private void start(int worker) {
        Thread thread = new Thread(() -> serve(worker), "saga-cpu-" + worker);
        thread.setDaemon(true);
        thread.start();
        helpers.add(thread);
    }

    private void serve(int worker) {
        long since = System.nanoTime();
        while (!closed) {
            Round round = current;
            if (round != null && round.work(worker)) {
                since = System.nanoTime();
            } else {
                pause(since);
            }
        }
    }

    /** Yielding leaves the processor to any thread that has work, such as the JIT's. */
    @SuppressWarnings("ThreadPriorityCheck")
    private static void pause(long waitingSince) {
        if (System.nanoTime() - waitingSince < SPIN_NANOSECONDS) {
            Thread.yield();
        } else {
            LockSupport.park();
        }
    }

    /** One call of {@link #run}. */
    private final class Round {
        private final int tasks;
        private final Job job;
        private final Thread caller = Thread.currentThread();
        /** For each worker's range, how many of its tasks have been taken. */
        private final AtomicIntegerArray taken = new AtomicIntegerArray(size);

        private final AtomicInteger unfinished;
        private volatile @Nullable Throwable failure;

        Round(int tasks, Job job) {
            this.tasks = tasks;
            this.job = job;
            unfinished = new AtomicInteger(tasks);
        }

        /** Returns whether there was a task left for this worker. */
        boolean work(int worker) {
            int done = 0;
            for (int turn = 0; turn < size; turn++) {
                int range = (worker + turn) % size;
                for (int task = take(range); task >= 0; task = take(range)) {
                    attempt(worker, task);
                    done++;
                }
            }
            if (done > 0 && unfinished.addAndGet(-done) == 0 && worker > 0) {
                LockSupport.unpark(caller);
            }
            return done > 0;
        }

        /** The range's next task, or -1. */
        private int take(int range) {
            int first = range * tasks / size;
            int count = (range + 1) * tasks / size - first;
            int number = taken.get(range) < count ? taken.getAndIncrement(range) : count;
            return number < count ? first + number : -1;
        }

        private void attempt(int worker, int task) {
            try {
                if (failure == null) {
                    job.run(worker, task);
                }
            } catch (RuntimeException | Error thrown) {
                failure = thrown;
            }
        }
    }

    @Override
    public void close() {
        closed = true;
        helpers.forEach(LockSupport::unpark);
    }
}
