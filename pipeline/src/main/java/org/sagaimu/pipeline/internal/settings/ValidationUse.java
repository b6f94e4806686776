package org.sagaimu.pipeline.internal.settings;

/** What training does with all the labels of the validation part. */
public enum ValidationUse {
    UNUSED,
    /** They join the training labels. Pretraining still sees the training part alone. */
    TRAINING,
    /** They choose the epoch of fine-tuning that is kept, as in LIMU-BERT. */
    BEST_EPOCH
}
