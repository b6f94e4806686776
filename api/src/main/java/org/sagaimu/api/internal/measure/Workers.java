package org.sagaimu.api.internal.measure;

import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pretrain.internal.BackboneCache;

/** Where runs are measured. The scores are the same everywhere. */
public interface Workers {
    /** In this process. */
    Workers LOCAL = Run::measure;

    /** Several threads may call it at once. Backbones are taken from the cache, and new ones are left there. */
    Measurement measure(Run run, BackboneCache cache, Machine machine);

    /** How many cells of a grid to measure at once. */
    default int slots() {
        return 1;
    }
}
