package org.sagaimu.core.internal;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Parallel work with the outcome of a plain loop. All of it, parallel streams included, runs in the fork-join pool of
 * the calling thread, so one call of {@link #withThreads} around a job limits the whole job.
 */
public final class Parallel {
    private Parallel() {}

    /** Runs a job whose parallel work uses at most {@code wanted} threads, and passes on what the job throws. */
    public static <T> T withThreads(int wanted, Supplier<T> job) {
        int threads = Math.min(wanted, Runtime.getRuntime().availableProcessors());
        // Unlike the default ones, these workers keep the caller's class loader. No spare one starts while another
        // waits.
        ForkJoinPool pool = new ForkJoinPool(
                threads,
                owner -> new ForkJoinWorkerThread(owner) {},
                null,
                false,
                threads,
                threads,
                0,
                saturated -> true,
                1,
                TimeUnit.MINUTES);
        try {
            return result(CompletableFuture.supplyAsync(job, pool));
        } finally {
            pool.shutdownNow();
        }
    }

    /** Starts work beside the caller's, if the job has a thread to spare. The result waits for it, or else does it, and throws its failure. */
    @SuppressWarnings("FutureReturnValueIgnored") // The result joins both futures.
    public static <T> Supplier<T> start(Supplier<T> work) {
        // A task that throws would pass on a copy of its exception, so the outcome travels in a future.
        ForkJoinTask<CompletableFuture<T>> task = ForkJoinTask.adapt(
                        () -> CompletableFuture.supplyAsync(work, Runnable::run))
                .fork();
        return () -> result(task.join());
    }

    /** Returns the results in the order of the items, or throws the failure of the first item that fails. */
    public static <T, R> List<R> map(Collection<T> items, Function<T, R> work) {
        return inOrder(items, work, turns -> turns.parallel().forEach(Runnable::run));
    }

    /**
     * Runs whole jobs, up to {@code threads} at once, and fails as {@link #map} does. Each has a thread outside the pool,
     * because it may only wait for another machine, so there may be more of them than cores.
     */
    public static <T> void forEach(Collection<T> items, int threads, Consumer<T> job) {
        ExecutorService own = Executors.newFixedThreadPool(threads);
        try {
            inOrder(
                    items,
                    item -> {
                        job.accept(item);
                        return item;
                    },
                    turns -> turns.map(turn -> CompletableFuture.runAsync(turn, own))
                            .toList()
                            .forEach(CompletableFuture::join));
        } finally {
            own.shutdown();
        }
    }

    /** {@code runAll} is given one turn for each item, and returns when all have ended. */
    private static <T, R> List<R> inOrder(Collection<T> items, Function<T, R> work, Consumer<Stream<Runnable>> runAll) {
        List<T> inputs = List.copyOf(items);
        List<CompletableFuture<R>> results =
                Stream.generate(CompletableFuture<R>::new).limit(inputs.size()).toList();
        AtomicInteger next = new AtomicInteger();
        // Items start in their order, so after a failure every earlier item still ends and the later ones are skipped.
        Runnable turn = () -> {
            int item = next.getAndIncrement();
            if (item < inputs.size()) {
                CompletableFuture<R> result =
                        results.get(item).completeAsync(() -> work.apply(inputs.get(item)), Runnable::run);
                if (result.isCompletedExceptionally()) {
                    next.set(inputs.size());
                }
            }
        };
        runAll.accept(Collections.nCopies(inputs.size(), turn).stream());
        return results.stream().map(Parallel::result).toList();
    }

    /** As {@link #map}, with the results joined into one list. */
    public static <T, R> List<R> flatMap(Collection<T> items, Function<T, List<R>> work) {
        return map(items, work).stream().flatMap(List::stream).toList();
    }

    private static <T> T result(CompletableFuture<T> future) {
        try {
            return future.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : e;
        }
    }
}
