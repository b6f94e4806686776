package org.sagaimu.cpu.internal;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.cpu.internal.op.CoupledLoss;
import org.sagaimu.cpu.internal.op.Heads;
import org.sagaimu.cpu.internal.op.Partition;
import org.sagaimu.cpu.internal.op.Workspace;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Term;

/** The heads and their losses for some consecutive examples of a batch. */
final class Block {
    private final Heads heads;
    private final Losses[] losses = new Losses[Heads.BLOCK];
    private final Example[] examples = new Example[Heads.BLOCK];
    private final float[][] activations = new float[Heads.BLOCK][0];

    /** The workspace must be this block's own. */
    Block(Partition partition, List<Term> terms, Workspace space) {
        heads = new Heads(partition, space);
        Arrays.setAll(
                losses,
                row -> new Losses(
                        partition.graph(), terms, partition::inHeads, node -> heads.value(node, row), space.kernels()));
        // Prediction needs an example only for as long as the trunk runs.
        Arrays.setAll(examples, row -> terms.isEmpty() ? space.example() : new Example(partition.graph(), terms));
    }

    Heads heads() {
        return heads;
    }

    /** Runs an example through the trunk. Its activations wait here if it {@code pauses}, and are otherwise computed again. */
    void forwardTrunk(Worker worker, Batch batch, int index, boolean pauses, @Nullable CoupledLoss[] coupled) {
        int row = index % Heads.BLOCK;
        batch.fill(index, examples[row]);
        worker.forward(examples[row]);
        worker.report(index, coupled);
        heads.takeFrom(worker.trunk(), examples[row], row);
        if (pauses) {
            if (activations[row].length == 0) {
                activations[row] = new float[worker.activations()];
            }
            worker.pause(activations[row]);
        }
    }

    /** Runs the heads on the batch's examples from {@code first} on. */
    void forward(int first, int batchSize, @Nullable CoupledLoss[] coupled) {
        int count = Math.min(Heads.BLOCK, batchSize - first);
        heads.forward(count, /* training= */ true);
        for (int row = 0; row < count; row++) {
            losses[row].report(examples[row], first + row, coupled);
        }
    }

    /** Returns the sum of the losses that are each example's alone. */
    double backward(int first, int batchSize, @Nullable CoupledLoss[] coupled) {
        heads.clearGradients();
        double loss = 0;
        for (int row = 0; row < Math.min(Heads.BLOCK, batchSize - first); row++) {
            loss += losses[row].backward(examples[row], first + row, batchSize, coupled);
        }
        heads.backward();
        return loss;
    }

    /** Makes an example the worker's current one again. */
    void resumeTrunk(Worker worker, int index, boolean paused) {
        int row = index % Heads.BLOCK;
        if (paused) {
            worker.resume(examples[row], activations[row]);
        } else {
            worker.forward(examples[row]);
        }
    }
}
