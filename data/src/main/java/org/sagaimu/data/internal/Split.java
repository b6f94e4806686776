package org.sagaimu.data.internal;

/** The window numbers of each part, ascending. */
public record Split(int[] train, int[] validation, int[] test) {}
