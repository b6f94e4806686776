package org.sagaimu.downstream.internal.model;

/**
 * Where a model or backbone came from. It holds no time and no thread count, so equal runs write equal files.
 *
 * @param data the dataset's fingerprint
 * @param trainingPart a fingerprint of which of its windows were trained on
 * @param settings the resolved settings, as TOML
 */
public record Provenance(String data, String trainingPart, String settings, long seed, String product, String java) {}
