package org.sagaimu.cpu.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.cpu.internal.op.CoupledLoss;
import org.sagaimu.cpu.internal.op.Heads;
import org.sagaimu.cpu.internal.op.Partition;
import org.sagaimu.cpu.internal.op.Weight;
import org.sagaimu.cpu.internal.op.Workspace;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Session;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Parameter;

/**
 * Floating-point sums depend on their order. So a batch is cut into shards and blocks by its size alone, any thread may take
 * any of them, and their gradients are added up in order.
 */
final class CpuSession implements Session {
    private static final int EXAMPLES_PER_SHARD = 4;
    /** Each shard costs a copy of the gradient. */
    private static final int MAX_SHARDS = 8;

    private static final int MAX_THREADS = 16;
    /** Beyond about this many values, a batch's activations leave the cache and computing them again is as fast. */
    private static final long MAX_KEPT_ACTIVATIONS = 6_000_000;

    private final Graph graph;
    private final List<Term> terms;
    private final Supplier<Kernels> kernels;
    private final Predicate<Parameter> learns;
    private final Partition partition;
    private final Map<String, Weight> weights = new HashMap<>();
    /** The largest first, so that the threads finish together. */
    private final List<Parameter> parameters;

    private final Supplier<Workspace> newWorkspace;
    private final @Nullable Worker[] workers;
    private final int activations;
    private final ThreadPool pool;
    private final List<Block> blocks = new ArrayList<>();
    private final ShardGradients shardGradients;
    private final Map<String, Matrix> totals = new HashMap<>();
    private final Map<Integer, @Nullable CoupledLoss[]> coupledByBatchSize = new HashMap<>();

    CpuSession(Graph graph, List<Term> terms, Set<String> frozen, int threads, Supplier<Kernels> kernels) {
        this.graph = graph;
        this.terms = terms;
        this.kernels = kernels;
        learns = parameter -> !terms.isEmpty() && !frozen.contains(parameter.name());
        partition = Partition.of(graph, learns, terms.stream().anyMatch(term -> CoupledLoss.couples(term.loss())));
        parameters = graph.parameters().stream()
                .sorted(Comparator.comparingInt(Parameter::size).reversed())
                .toList();
        Kernels allocator = kernels.get();
        parameters.forEach(parameter ->
                weights.put(parameter.name(), Weight.allocate(parameter, learns.test(parameter), allocator)));
        Function<Parameter, Matrix> newGradient = parameter -> weight(parameter).allocateGradient(allocator);
        parameters.stream()
                .filter(learns)
                .forEach(parameter -> totals.put(parameter.name(), newGradient.apply(parameter)));
        shardGradients = new ShardGradients(
                partition.trunkParameters().stream().filter(learns).toList(), newGradient);
        newWorkspace = () -> new Workspace(kernels.get(), new Example(graph, terms), weights, frozen, !terms.isEmpty());
        workers = new Worker[Math.min(threads, MAX_THREADS)];
        activations = worker(0).activations();
        pool = new ThreadPool(workers.length);
    }

    /** Each thread makes its own when it gets its first task, so a session for single windows has only one. */
    private Worker worker(int number) {
        Worker worker = workers[number];
        if (worker == null) {
            worker = new Worker(partition, terms, newWorkspace.get());
            workers[number] = worker;
        }
        return worker;
    }

    private Weight weight(Parameter parameter) {
        return Objects.requireNonNull(weights.get(parameter.name()));
    }

    private void reserveBlocks(int count) {
        while (blocks.size() < count) {
            blocks.add(new Block(partition, terms, newWorkspace.get()));
        }
    }

    @Override
    public void load(float[] values) {
        parameters.forEach(parameter -> load(0, parameter, values));
    }

    private void load(int worker, Parameter parameter, float[] values) {
        weight(parameter).load(values, graph.offset(parameter), worker(worker).kernels());
    }

    @Override
    public void predict(Batch batch, String output, float[][] into) {
        Node node = graph.output(output);
        int size = batch.size();
        if (!partition.inHeads(node)) {
            pool.run(size, (number, index) -> {
                Worker worker = worker(number);
                worker.predict(worker.fill(batch, index), node);
                worker.trunk().value(node).data().copyTo(into[index], 0);
            });
            return;
        }
        int tasks = Math.min(size, workers.length * ceilDiv(size, workers.length * Heads.BLOCK));
        reserveBlocks(tasks > 1 ? workers.length : 1);
        pool.run(tasks, (number, task) -> {
            Worker worker = worker(number);
            Heads heads = blocks.get(number).heads();
            int first = (int) ((long) task * size / tasks);
            int count = (int) ((task + 1L) * size / tasks) - first;
            for (int row = 0; row < count; row++) {
                Example example = worker.fill(batch, first + row);
                worker.predict(example, node);
                heads.takeFrom(worker.trunk(), example, row);
            }
            heads.forward(count, /* training= */ false);
            for (int row = 0; row < count; row++) {
                heads.value(node, row).data().copyTo(into[first + row], 0);
            }
        });
    }

    @Override
    public double gradient(Batch batch, float[] gradient) {
        return gradient(batch, gradient, (from, to) -> {});
    }

    /** The thread that adds up a parameter's gradient also updates it, while both are in its cache. */
    @Override
    public double step(Batch batch, float[] values, float[] gradient, Update update) {
        pool.run(parameters.size(), (worker, index) -> load(worker, parameters.get(index), values));
        return gradient(batch, gradient, update);
    }

    private double gradient(Batch batch, float[] gradient, Update update) {
        int size = batch.size();
        @Nullable CoupledLoss[] coupled = coupledLosses(size);
        // An even number, so that two threads finish together.
        int shards = Math.min(MAX_SHARDS, 2 * ceilDiv(size, 2 * EXAMPLES_PER_SHARD));
        int blockCount = partition.isCut() ? ceilDiv(size, Heads.BLOCK) : 0;
        boolean pauses = (long) size * activations <= MAX_KEPT_ACTIVATIONS;
        shardGradients.reserve(shards);
        reserveBlocks(blockCount);
        double loss = partition.isCut() ? throughHeads(batch, blockCount, pauses, coupled) : 0;
        loss += pool.sum(shards, (worker, shard) -> backward(worker(worker), batch, shard, shards, pauses, coupled));
        pool.run(parameters.size(), (worker, index) -> {
            Parameter parameter = parameters.get(index);
            int first = graph.offset(parameter);
            if (learns.test(parameter)) {
                Kernels own = worker(worker).kernels();
                weight(parameter).store(total(parameter, shards, blockCount, own), gradient, first, own);
                update.apply(first, first + parameter.size());
            } else {
                Arrays.fill(gradient, first, first + parameter.size(), 0);
            }
        });
        return loss / size;
    }

    /** The forward pass of the whole batch, and the backward pass as far as the trunk. Returns the heads' losses. */
    private double throughHeads(Batch batch, int blockCount, boolean pauses, @Nullable CoupledLoss[] coupled) {
        int size = batch.size();
        pool.run(
                size,
                (worker, index) ->
                        blocks.get(index / Heads.BLOCK).forwardTrunk(worker(worker), batch, index, pauses, coupled));
        pool.run(blockCount, (worker, block) -> blocks.get(block).forward(block * Heads.BLOCK, size, coupled));
        double loss = pool.sum(coupled.length, (worker, term) -> {
            CoupledLoss shared = coupled[term];
            return shared == null ? 0 : terms.get(term).weight() * shared.evaluate();
        });
        return loss
                + pool.sum(
                        blockCount, (worker, block) -> blocks.get(block).backward(block * Heads.BLOCK, size, coupled));
    }

    /** The trunk's backward pass for one shard, after its forward pass unless that is paused. Returns the trunk's losses. */
    private double backward(
            Worker worker, Batch batch, int shard, int shards, boolean paused, @Nullable CoupledLoss[] coupled) {
        int size = batch.size();
        double loss = 0;
        for (int index = shard * size / shards; index < (shard + 1) * size / shards; index++) {
            if (partition.isCut()) {
                Block block = blocks.get(index / Heads.BLOCK);
                block.resumeTrunk(worker, index, paused);
                loss += worker.startBackward(index, size, coupled);
                block.heads().giveTo(worker.trunk(), index % Heads.BLOCK, worker.kernels());
            } else {
                worker.forward(worker.fill(batch, index));
                loss += worker.startBackward(index, size, coupled);
            }
            worker.backward();
        }
        shardGradients.take(worker, shard);
        return loss;
    }

    private Matrix total(Parameter parameter, int shards, int blockCount, Kernels own) {
        Matrix total = Objects.requireNonNull(totals.get(parameter.name()));
        total.clear();
        shardGradients.addTo(total, parameter, shards, own);
        for (int block = 0; block < blockCount; block++) {
            blocks.get(block).heads().addGradient(parameter, total, own);
        }
        return total;
    }

    private @Nullable CoupledLoss[] coupledLosses(int size) {
        @Nullable CoupledLoss[] coupled = coupledByBatchSize.get(size);
        if (coupled == null) {
            coupled = new CoupledLoss[terms.size()];
            for (int term = 0; term < coupled.length; term++) {
                int features = graph.output(terms.get(term).output()).shape().size();
                coupled[term] = CoupledLoss.of(terms.get(term).loss(), size, features, kernels.get());
            }
            coupledByBatchSize.put(size, coupled);
        }
        return coupled;
    }

    private static int ceilDiv(int dividend, int divisor) {
        return (dividend + divisor - 1) / divisor;
    }

    @Override
    public void close() {
        pool.close();
    }
}
