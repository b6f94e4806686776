package org.sagaimu.cpu.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.cpu.internal.op.CoupledLoss;
import org.sagaimu.cpu.internal.op.Partition;
import org.sagaimu.cpu.internal.op.Program;
import org.sagaimu.cpu.internal.op.Workspace;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Parameter;

/** One thread's share of a session: it runs the trunk's forward pass, losses and backward pass on one example at a time. */
final class Worker {
    private final Partition partition;
    private final List<Term> terms;
    private final Example own;
    private final Workspace space;
    private final Program trunk;
    private final Losses losses;
    private final Matrix[] kept;
    /** For each term, the number of its output among the trunk's, or -1 if its loss is in the heads. */
    private final int[] termOutputs;

    private final BitSet wanted = new BitSet();

    /** The workspace must be this worker's own. */
    Worker(Partition partition, List<Term> terms, Workspace space) {
        this.partition = partition;
        this.terms = terms;
        this.space = space;
        Graph graph = partition.graph();
        own = space.example();
        trunk = new Program(graph, partition.trunkOutputs(), space);
        losses = new Losses(graph, terms, node -> !partition.inHeads(node), trunk::value, space.kernels());
        List<Node> outputs =
                terms.stream().map(term -> graph.output(term.output())).toList();
        termOutputs = outputs.stream()
                .mapToInt(node ->
                        partition.inHeads(node) ? -1 : partition.trunkOutputs().indexOf(node))
                .toArray();
        kept = Stream.concat(
                        trunk.kept().stream(),
                        outputs.stream()
                                .filter(node -> !partition.inHeads(node))
                                .map(node -> trunk.value(node).data()))
                .distinct()
                .toArray(Matrix[]::new);
    }

    Kernels kernels() {
        return space.kernels();
    }

    Program trunk() {
        return trunk;
    }

    /** Fills this worker's own example, which lasts until the next call. */
    Example fill(Batch batch, int index) {
        batch.fill(index, own);
        return own;
    }

    /** Computes an output without dropout. For one in the heads, computes what they read. */
    void predict(Example example, Node output) {
        wanted.clear();
        if (partition.inHeads(output)) {
            wanted.set(0, partition.crossing().size());
        } else {
            wanted.set(partition.trunkOutputs().indexOf(output));
        }
        run(example, /* training= */ false);
    }

    /** The forward pass of training. */
    void forward(Example example) {
        wantLosses(example);
        run(example, /* training= */ true);
    }

    private void run(Example example, boolean training) {
        space.setExample(example);
        space.setTraining(training);
        trunk.input().copyFrom(example.input(), 0);
        trunk.forward(wanted);
    }

    private void wantLosses(Example example) {
        wanted.clear();
        wanted.set(0, partition.crossing().size());
        for (int term = 0; term < termOutputs.length; term++) {
            if (termOutputs[term] >= 0 && Losses.counts(terms.get(term), example.weight(term))) {
                wanted.set(termOutputs[term]);
            }
        }
    }

    /** Gives the current example's outputs in the trunk to the losses that span the batch. */
    void report(int index, @Nullable CoupledLoss[] coupled) {
        losses.report(space.example(), index, coupled);
    }

    /** How many values {@link #pause} copies. */
    int activations() {
        return Arrays.stream(kept).mapToInt(Matrix::span).sum();
    }

    /** Copies the activations out, so that every example is computed in the same buffers, which stay in cache. */
    void pause(float[] into) {
        int at = 0;
        for (Matrix matrix : kept) {
            System.arraycopy(matrix.data(), matrix.offset(), into, at, matrix.span());
            at += matrix.span();
        }
    }

    /** Makes an example that any worker paused the current one. */
    void resume(Example example, float[] activations) {
        space.setExample(example);
        wantLosses(example);
        int at = 0;
        for (Matrix matrix : kept) {
            System.arraycopy(activations, at, matrix.data(), matrix.offset(), matrix.span());
            at += matrix.span();
        }
    }

    /** Starts the current example's output gradients from the trunk's losses, and returns those. */
    double startBackward(int index, int batchSize, @Nullable CoupledLoss[] coupled) {
        trunk.clearOutputGradients();
        return losses.backward(space.example(), index, batchSize, coupled);
    }

    /** Adds the current example's gradient to this worker's sums. */
    void backward() {
        trunk.backward(wanted);
    }

    /** Moves the sum of a parameter's gradients out, and starts a new sum. */
    void drain(Parameter parameter, Matrix into) {
        space.gradient(parameter).moveTo(into, space.kernels());
    }
}
