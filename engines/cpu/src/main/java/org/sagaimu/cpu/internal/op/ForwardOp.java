package org.sagaimu.cpu.internal.op;

/** An op that nothing is learned before, so that it is never run backward. */
interface ForwardOp extends Op {
    @Override
    default void backward() {
        throw new IllegalStateException("this layer has no gradient");
    }
}
