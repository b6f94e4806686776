package org.sagaimu.experiments.internal;

import org.sagaimu.pipeline.internal.measure.Measurement;
import org.sagaimu.pipeline.internal.settings.Settings;

/** One finished run, with its resolved settings and, where costs are asked for, the time of its pretraining step. */
public record Row(Experiment.Cell cell, Settings settings, Measurement measurement, double stepSeconds) {}
