package org.sagaimu.pipeline.internal.settings;

/** The kind of model that a run fits. */
public enum ClassifierKind {
    NETWORK,
    FOREST,
    MINIROCKET,
    SVM,
    CHARM_FOREST,
    EXTRA_TREES,
    /** The default recipe's closed-form head on the handcrafted features alone. */
    FEATURES,
    /** The nearest labelled clip, in the space that cross-modal pretraining shares with the windows. */
    PROTOTYPES
}
