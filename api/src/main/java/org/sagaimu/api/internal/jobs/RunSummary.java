package org.sagaimu.api.internal.jobs;

import java.util.List;

/**
 * What a finished run tells its caller.
 *
 * @param steps what was done and what was skipped. Unlike the metrics, these may depend on what was cached
 */
public record RunSummary(RunMetrics metrics, List<String> steps) {}
