package org.sagaimu.pipeline.internal.settings;

/** The part of the data that a run is scored on. */
public enum ScoredPart {
    TEST,
    VALIDATION
}
