package org.sagaimu.benchmarks;

import com.sun.management.ThreadMXBean;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Arrays;

/**
 * A short stretch of one task, as means for the workload's stated batch size.
 *
 * @param bytes allocated on the Java heap, by all threads
 */
record Lap(double milliseconds, double bytes) implements Serializable {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    /** Repeats the task until {@code length} has passed. */
    static Lap time(Task task, Workload workload, Duration length) {
        long bytesBefore = allocatedBytes();
        long start = System.nanoTime();
        long windows = 0;
        long elapsed;
        do {
            task.run();
            windows += task.windows();
            elapsed = System.nanoTime() - start;
        } while (elapsed < length.toNanos());
        long bytes = allocatedBytes() - bytesBefore;
        double batches = (double) windows / workload.windows();
        return new Lap(elapsed / 1e6 / batches, bytes / batches);
    }

    private static long allocatedBytes() {
        return Arrays.stream(THREADS.getThreadAllocatedBytes(THREADS.getAllThreadIds()))
                .sum();
    }
}
