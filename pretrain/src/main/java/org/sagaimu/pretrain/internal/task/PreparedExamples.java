package org.sagaimu.pretrain.internal.task;

import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.spi.PretextTask;

/** Examples that look at the whole corpus before training, and that choose which windows share a batch. */
interface PreparedExamples extends PretextTask.Examples {
    /** Called once, before the first step. */
    void prepare(Engine engine);

    /** Reorders one shuffled pass over the windows, in place. */
    void arrange(int[] order);
}
