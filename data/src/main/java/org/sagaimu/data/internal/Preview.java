package org.sagaimu.data.internal;

/** The start of one sensor of a recording, {@code [axis][row]} at its own rate and in Saga's units, to be drawn. */
public record Preview(String recording, Sensor sensor, double[] timesS, float[][] axes) {}
