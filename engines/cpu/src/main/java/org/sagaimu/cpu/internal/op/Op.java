package org.sagaimu.cpu.internal.op;

/** One node of a graph on one thread's buffers. */
public interface Op {
    void forward();

    /** Adds to the gradients of the inputs and the parameters. */
    void backward();
}
