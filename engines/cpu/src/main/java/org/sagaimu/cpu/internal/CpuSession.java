package org.sagaimu.cpu.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.op.CoupledLoss;
import org.sagaimu.cpu.internal.op.Weight;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Session;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Parameter;
import org.sagaimu.nn.internal.graph.Tiles;

/**
 * Floating-point sums depend on their order. So a batch is cut into shards by its size alone, any thread may take any
 * shard, and the shards' gradients are added up in order.
 */
final class CpuSession implements Session {
    private static final int EXAMPLES_PER_SHARD = 4;
    private static final int MAX_SHARDS = 16;

    /** Beyond about this many values, a batch's activations leave the cache and computing them again is as fast. */
    private static final long MAX_KEPT_ACTIVATIONS = 6_000_000;

    private final Graph graph;
    private final List<Term> terms;
    private final long activations;
    private final Kernels kernels;
    private final Map<String, Weight> weights = new HashMap<>();
    private final List<Parameter> parameters;
    private final List<Parameter> learned;
    private final Supplier<Worker> newWorker;
    private final @Nullable Worker[] workers;
    private final ThreadPool pool;
    private final List<Worker.Paused> paused = new ArrayList<>();
    private final ShardGradients shardGradients;
    private final double[] shardLosses = new double[MAX_SHARDS];
    private final Map<Integer, @Nullable CoupledLoss[]> coupledByBatchSize = new HashMap<>();

    CpuSession(Graph graph, List<Term> terms, Set<String> frozen, int threads, Supplier<Kernels> kernels) {
        this.graph = graph;
        this.terms = terms;
        activations = activations(graph);
        this.kernels = kernels.get();
        parameters = graph.parameters();
        learned = parameters.stream()
                .filter(parameter -> !terms.isEmpty() && !frozen.contains(parameter.name()))
                .toList();
        parameters.forEach(parameter -> weights.put(parameter.name(), Weight.allocate(parameter, this.kernels)));
        shardGradients = new ShardGradients(learned.stream().map(this::weight).toList(), this.kernels);
        workers = new Worker[Math.min(threads, MAX_SHARDS)];
        newWorker = () -> new Worker(graph, terms, frozen, weights, kernels.get());
        workers[0] = newWorker.get();
        pool = new ThreadPool(workers.length);
    }

    /** Each thread makes its own when it gets its first task, so a session for single windows has only one. */
    private Worker worker(int number) {
        Worker worker = workers[number];
        if (worker == null) {
            worker = newWorker.get();
            workers[number] = worker;
        }
        return worker;
    }

    @Override
    public void load(float[] values) {
        for (Parameter parameter : parameters) {
            weight(parameter).load(values, graph.offset(parameter), kernels);
        }
    }

    private Weight weight(Parameter parameter) {
        return Objects.requireNonNull(weights.get(parameter.name()));
    }

    @Override
    public void predict(Batch batch, String output, float[][] into) {
        Node node = graph.output(output);
        pool.run(batch.size(), (worker, index) -> {
            worker(worker).forward(batch, index, /* training= */ false);
            worker(worker).read(node, into[index]);
        });
    }

    /**
     * A loss that couples examples needs all their outputs before any backward pass. Until then the examples keep their
     * activations, or else their forward passes run twice.
     */
    @Override
    public double gradient(Batch batch, float[] gradient) {
        int size = batch.size();
        @Nullable CoupledLoss[] coupled = coupledLosses(size);
        // An even number, so that two threads finish together.
        int shards = Math.min(MAX_SHARDS, (size + 2 * EXAMPLES_PER_SHARD - 1) / (2 * EXAMPLES_PER_SHARD) * 2);
        boolean keeps = anyPresent(coupled) && size * activations <= MAX_KEPT_ACTIVATIONS;
        shardGradients.reserve(shards);
        while (keeps && paused.size() < size) {
            paused.add(worker(0).allocatePaused());
        }
        if (anyPresent(coupled)) {
            pool.run(size, (worker, index) -> {
                if (keeps) {
                    worker(worker).forwardAndPause(batch, index, paused.get(index));
                } else {
                    worker(worker).forward(batch, index, /* training= */ true);
                }
                worker(worker).report(index, coupled);
            });
        }
        double loss = evaluate(coupled);
        pool.run(shards, (worker, shard) -> {
            shardLosses[shard] = 0;
            for (int index = shard * size / shards; index < (shard + 1) * size / shards; index++) {
                if (keeps) {
                    worker(worker).resume(paused.get(index));
                } else {
                    worker(worker).forward(batch, index, /* training= */ true);
                }
                shardLosses[shard] += worker(worker).backward(index, coupled);
            }
            worker(worker).drain(shardGradients.of(shard));
        });
        Arrays.fill(gradient, 0);
        pool.run(learned.size(), (worker, index) -> {
            Kernels own = worker(worker).kernels();
            Parameter parameter = learned.get(index);
            weight(parameter)
                    .store(shardGradients.total(index, shards, 1f / size, own), gradient, graph.offset(parameter), own);
        });
        for (int shard = 0; shard < shards; shard++) {
            loss += shardLosses[shard];
        }
        return loss / size;
    }

    private static boolean anyPresent(@Nullable CoupledLoss[] coupled) {
        for (CoupledLoss loss : coupled) {
            if (loss != null) {
                return true;
            }
        }
        return false;
    }

    private double evaluate(@Nullable CoupledLoss[] coupled) {
        double loss = 0;
        for (int term = 0; term < coupled.length; term++) {
            CoupledLoss shared = coupled[term];
            loss += shared == null ? 0 : terms.get(term).weight() * shared.evaluate();
        }
        return loss;
    }

    /** How many values one example's forward pass computes. */
    private static long activations(Graph graph) {
        return graph.nodes().stream()
                .mapToLong(node -> node.layer() instanceof Layer.Each each
                        ? new Tiles(node.inputs().get(0).shape(), each.graph().input()).count()
                                * activations(each.graph())
                        : node.shape().size())
                .sum();
    }

    private @Nullable CoupledLoss[] coupledLosses(int size) {
        @Nullable CoupledLoss[] coupled = coupledByBatchSize.get(size);
        if (coupled == null) {
            coupled = new CoupledLoss[terms.size()];
            for (int term = 0; term < coupled.length; term++) {
                int features = graph.output(terms.get(term).output()).shape().size();
                coupled[term] = CoupledLoss.of(terms.get(term).loss(), size, features, kernels);
            }
            coupledByBatchSize.put(size, coupled);
        }
        return coupled;
    }

    @Override
    public void close() {
        pool.close();
    }
}
