package org.sagaimu.benchmarks;

/** A workload that one contestant is ready to repeat. */
interface Task extends AutoCloseable {
    /** How many windows one run handles. */
    int windows();

    /** Does the work once and returns the loss of a training step, or else the first window's output. */
    float[] run();

    @Override
    void close();
}
