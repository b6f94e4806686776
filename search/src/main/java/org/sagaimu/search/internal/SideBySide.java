package org.sagaimu.search.internal;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Runs numbered tasks on several threads. */
public final class SideBySide {
    private SideBySide() {}

    /** Starts them in order. After a failure no more are started, and it is thrown once the running ones have ended. */
    public static void run(int[] numbers, int threads, IntConsumer task) {
        AtomicInteger next = new AtomicInteger();
        Runnable work = () -> {
            try {
                for (int i = next.getAndIncrement(); i < numbers.length; i = next.getAndIncrement()) {
                    task.accept(numbers[i]);
                }
            } finally {
                next.set(numbers.length);
            }
        };
        try {
            CompletableFuture.allOf(IntStream.range(0, Math.min(threads, numbers.length))
                            .mapToObj(thread -> CompletableFuture.runAsync(
                                    work, started -> new Thread(started, "saga-trial-" + thread).start()))
                            .toArray(CompletableFuture<?>[]::new))
                    .join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
