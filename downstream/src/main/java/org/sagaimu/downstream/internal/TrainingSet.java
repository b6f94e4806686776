package org.sagaimu.downstream.internal;

import org.jspecify.annotations.Nullable;
import org.sagaimu.data.internal.Dataset;

/**
 * What a classifier may learn from. All numbers are windows of the labelled ones' dataset, ascending.
 *
 * @param windows the whole training part, without its labels
 * @param pool those of them that may get a pseudo-label: all but the ones known to be of a class that is left out
 * @param heldOut the windows that a teacher's own must not overlap
 * @param validation labels that choose the epoch to keep; null to keep the last
 */
public record TrainingSet(
        Labelled labelled,
        int[] windows,
        int[] pool,
        int[] heldOut,
        @Nullable Labelled validation) {
    /** With no validation labels. */
    public TrainingSet(Labelled labelled, int[] windows, int[] pool, int[] heldOut) {
        this(labelled, windows, pool, heldOut, null);
    }

    /** How many labels choose the epoch. */
    public int validationLabels() {
        return validation == null ? 0 : validation.size();
    }

    /** The dataset of all these windows. */
    public Dataset data() {
        return labelled.data();
    }
}
