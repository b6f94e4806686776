package org.sagaimu.cpu.internal;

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
    private final Worker[] workers;
    private final ThreadPool pool;
    private final float[][] shardGradients;
    private final double[] shardLosses = new double[MAX_SHARDS];
    private final Map<Integer, @Nullable CoupledLoss[]> coupledByBatchSize = new HashMap<>();

    CpuSession(Graph graph, List<Term> terms, Set<String> frozen, int threads, Supplier<Kernels> kernels) {
        this.graph = graph;
        this.terms = terms;
        activations = activations(graph);
        this.kernels = kernels.get();
        parameters = graph.parameters();
        parameters.forEach(parameter -> weights.put(parameter.name(), Weight.allocate(parameter, this.kernels)));
        workers = new Worker[Math.min(threads, MAX_SHARDS)];
        Arrays.setAll(workers, worker -> new Worker(graph, terms, frozen, weights, kernels.get()));
        shardGradients = new float[MAX_SHARDS][terms.isEmpty() ? 0 : graph.parameterCount()];
        pool = new ThreadPool(workers.length);
    }

    @Override
    public void load(float[] values) {
        for (Parameter parameter : parameters) {
            Objects.requireNonNull(weights.get(parameter.name())).load(values, graph.offset(parameter), kernels);
        }
    }

    @Override
    public void predict(Batch batch, String output, float[][] into) {
        Node node = graph.output(output);
        pool.run(batch.size(), (worker, index) -> {
            workers[worker].forward(batch, index, /* training= */ false, 0);
            workers[worker].read(node, 0, into[index]);
        });
    }

    @Override
    public double gradient(Batch batch, float[] gradient) {
        int size = batch.size();
        @Nullable CoupledLoss[] coupled = coupledLosses(size);
        // An even number, so that two threads finish together.
        int shards = Math.min(MAX_SHARDS, (size + 2 * EXAMPLES_PER_SHARD - 1) / (2 * EXAMPLES_PER_SHARD) * 2);
        double loss = anyPresent(coupled) && size * activations <= MAX_KEPT_ACTIVATIONS
                ? keepingActivations(batch, shards, coupled)
                : recomputingActivations(batch, shards, coupled);
        Arrays.fill(gradient, 0);
        for (int shard = 0; shard < shards; shard++) {
            loss += shardLosses[shard];
            addScaled(shardGradients[shard], 1f / size, gradient);
        }
        return loss / size;
    }

    /**
     * A loss that couples examples needs all their outputs before any backward pass. Here each example keeps its
     * activations until then, and so a shard stays with one worker. Returns the coupled losses.
     */
    private double keepingActivations(Batch batch, int shards, @Nullable CoupledLoss[] coupled) {
        int size = batch.size();
        pool.run(workers.length, (thread, worker) -> {
            for (int shard = worker, slot = 0; shard < shards; shard += workers.length) {
                for (int index = shard * size / shards; index < (shard + 1) * size / shards; index++, slot++) {
                    workers[worker].forward(batch, index, /* training= */ true, slot);
                    workers[worker].report(index, slot, coupled);
                }
            }
        });
        double loss = evaluate(coupled);
        pool.run(workers.length, (thread, worker) -> {
            for (int shard = worker, slot = 0; shard < shards; shard += workers.length) {
                shardLosses[shard] = 0;
                for (int index = shard * size / shards; index < (shard + 1) * size / shards; index++, slot++) {
                    shardLosses[shard] += workers[worker].backward(index, slot, coupled);
                }
                workers[worker].drain(shardGradients[shard]);
            }
        });
        return loss;
    }

    /** Holds one example a worker, and so runs the forward pass twice if a loss is coupled. Returns the coupled losses. */
    private double recomputingActivations(Batch batch, int shards, @Nullable CoupledLoss[] coupled) {
        int size = batch.size();
        if (anyPresent(coupled)) {
            pool.run(size, (worker, index) -> {
                workers[worker].forward(batch, index, /* training= */ true, 0);
                workers[worker].report(index, 0, coupled);
            });
        }
        double loss = evaluate(coupled);
        pool.run(shards, (worker, shard) -> {
            shardLosses[shard] = 0;
            for (int index = shard * size / shards; index < (shard + 1) * size / shards; index++) {
                workers[worker].forward(batch, index, /* training= */ true, 0);
                shardLosses[shard] += workers[worker].backward(index, 0, coupled);
            }
            workers[worker].drain(shardGradients[shard]);
        });
        return loss;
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

    private static void addScaled(float[] values, float factor, float[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * values[i];
        }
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
