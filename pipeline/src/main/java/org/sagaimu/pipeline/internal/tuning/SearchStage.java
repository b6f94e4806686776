package org.sagaimu.pipeline.internal.tuning;

import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.measure.Workers;
import org.sagaimu.pretrain.internal.BackboneCache;
import org.sagaimu.search.internal.Trial;

/** A part of a search that varies some settings and chooses their values. */
interface SearchStage {
    /**
     * Runs the trials that the journals do not have yet.
     *
     * @param earlier the winners of the stages before this one
     */
    Outcome run(List<Trial> earlier, Journals journals, BackboneCache cache, Workers workers, Machine machine);

    /** What all its trials cost, in whole runs. */
    double cost();

    /** Reports each finished trial, with its number in place of the {@code %d} of a heading. */
    static Consumer<Trial> noting(String heading, Machine machine) {
        return trial -> machine.progress()
                .note(String.format(Locale.ROOT, heading, trial.trial()) + ": "
                        + (trial.score() == null
                                ? "failed: " + trial.error()
                                : String.format(Locale.ROOT, "validation macro-F1 %.3f", trial.score())));
    }
}
