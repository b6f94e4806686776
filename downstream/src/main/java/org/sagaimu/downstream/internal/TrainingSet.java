package org.sagaimu.downstream.internal;

import org.sagaimu.data.internal.Dataset;

/**
 * What a classifier may learn from. All numbers are windows of the labelled ones' dataset, ascending.
 *
 * @param windows the whole training part, without its labels
 * @param pool those of them that may get a pseudo-label: all but the ones known to be of a class that is left out
 * @param heldOut the windows that a teacher's own must not overlap
 */
public record TrainingSet(Labelled labelled, int[] windows, int[] pool, int[] heldOut) {
    /** The dataset of all these windows. */
    public Dataset data() {
        return labelled.data();
    }
}
