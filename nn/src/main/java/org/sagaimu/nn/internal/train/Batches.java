package org.sagaimu.nn.internal.train;

import java.util.Random;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.graph.Seeds;

/** A movable view of one batch of a shuffled epoch. An example depends only on the seed, epoch, item and view. */
final class Batches implements Batch {
    private final Objective objective;
    private final long seed;
    private final int[] order;
    private final int perEpoch;
    private long epochSeed;
    private int first;
    private int end;

    Batches(Objective objective, int batchSize, long seed) {
        this.objective = objective;
        this.seed = seed;
        order = new int[objective.items()];
        perEpoch = (order.length - 1) / batchSize + 1;
    }

    int perEpoch() {
        return perEpoch;
    }

    void shuffle(int epoch) {
        epochSeed = Seeds.derive(seed, epoch);
        Random random = new Random(epochSeed);
        for (int item = 0; item < order.length; item++) {
            int place = random.nextInt(item + 1);
            order[item] = order[place];
            order[place] = item;
        }
    }

    /** Batches differ in size by one at most: a last batch of one or two items would make a very noisy step. */
    Batch select(int step) {
        first = (int) ((long) step * order.length / perEpoch);
        end = (int) ((step + 1L) * order.length / perEpoch);
        return this;
    }

    @Override
    public int size() {
        return (end - first) * objective.views();
    }

    @Override
    public void fill(int index, Example example) {
        int item = order[first + index / objective.views()];
        int view = index % objective.views();
        example.reseed(Seeds.derive(Seeds.derive(epochSeed, item), view));
        objective.fill(item, view, example);
    }
}
