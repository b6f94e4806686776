package org.sagaimu.core.internal;

import java.lang.reflect.Array;
import java.util.function.IntFunction;

/** An array that each thread reuses, for scratch work in a loop that should not allocate. */
public final class ThreadBuffer<T> {
    private final IntFunction<T> allocate;
    private final ThreadLocal<T> arrays;

    /** Takes an array's constructor, such as {@code float[]::new}. */
    public ThreadBuffer(IntFunction<T> allocate) {
        this.allocate = allocate;
        arrays = ThreadLocal.withInitial(() -> allocate.apply(0));
    }

    /** This thread's array of exactly that size. It holds whatever was left in it, and lasts until the next call. */
    public T get(int size) {
        if (Array.getLength(arrays.get()) != size) {
            arrays.set(allocate.apply(size));
        }
        return arrays.get();
    }
}
