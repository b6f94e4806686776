package org.sagaimu.nn.internal.train;

import java.util.Random;
import org.sagaimu.core.internal.Seeds;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Example;

/** A movable view of one batch of a shuffled pass. An example depends only on the seed, pass, item and view. */
final class Batches implements Batch {
    private final Objective objective;
    private final long seed;
    private final int[] order;
    private final int perPass;
    private long pass = -1;
    private long passSeed;
    private int first;
    private int end;

    Batches(Objective objective, Schedule schedule, long seed) {
        this.objective = objective;
        this.seed = seed;
        order = new int[objective.items()];
        perPass = schedule.stepsPerPass(order.length);
    }

    /** Batches differ in size by one at most: a last batch of one or two items would make a very noisy step. */
    Batch select(long step) {
        if (step / perPass != pass) {
            pass = step / perPass;
            shuffle();
        }
        first = (int) (step % perPass * order.length / perPass);
        end = (int) ((step % perPass + 1) * order.length / perPass);
        return this;
    }

    private void shuffle() {
        passSeed = Seeds.derive(seed, pass);
        Random random = new Random(passSeed);
        for (int item = 0; item < order.length; item++) {
            int place = random.nextInt(item + 1);
            order[item] = order[place];
            order[place] = item;
        }
        objective.arrange(order);
    }

    @Override
    public int size() {
        return (end - first) * objective.views();
    }

    @Override
    public void fill(int index, Example example) {
        int item = order[first + index / objective.views()];
        int view = index % objective.views();
        example.reseed(Seeds.derive(Seeds.derive(passSeed, item), view));
        objective.fill(item, view, example);
    }
}
