package org.sagaimu.pipeline.internal.measure;

import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.cohort.ParticipantTask;
import org.sagaimu.pretrain.internal.BackboneCache;
import org.sagaimu.search.internal.Score;

/** Where runs are measured. The scores are the same everywhere. */
public interface Workers {
    /** In this process. */
    Workers LOCAL = new Workers() {};

    /** Several threads may call it at once. Backbones are taken from the cache, and new ones are left there. */
    default Measurement measure(Run run, BackboneCache cache, Machine machine) {
        return run.measure(cache, machine);
    }

    /** As {@link #measure}, for a trial of a search. */
    default Score score(FrozenTrial trial, BackboneCache cache, Machine machine) {
        return trial.score(cache, machine);
    }

    /** Predicts one participant of a cohort, and returns the result's JSON. */
    default String predict(ParticipantTask task, Machine machine) {
        return task.run(machine);
    }

    /** How many cells of a grid, or participants, to work on at once. */
    default int slots() {
        return 1;
    }
}
