package org.sagaimu.readers.internal.table;

/** A cursor over the values of an array, in row-major order. */
public interface ArrayCursor extends AutoCloseable {
    int[] shape();

    /** The next value. */
    double number();

    @Override
    default void close() {}
}
