package org.sagaimu.data.internal;

import java.util.List;
import java.util.Map;

/** What only the reader knows about a dataset, since the source samples are not kept. See {@link Summary}. */
public record Origin(
        String layout,
        double durationS,
        double sourceRateHz,
        Map<String, Double> mean,
        Map<String, Double> std,
        List<String> warnings) {}
