package org.sagaimu.pipeline.internal.settings;

/** For the classical methods, which are no networks. */
public record BaselineOptions(boolean selfTraining) {}
