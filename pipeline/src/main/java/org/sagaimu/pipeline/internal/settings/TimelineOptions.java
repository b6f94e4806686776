package org.sagaimu.pipeline.internal.settings;

/**
 * How recordings whose class changes over time are learned.
 *
 * @param decode whether such a model predicts overlapping windows and decodes them into bouts
 * @param background the class of whatever is of no interest
 */
public record TimelineOptions(boolean decode, String background) {}
