package org.sagaimu.search.internal;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One finished trial, as a line of the journal. It has a score or an error.
 *
 * @param trial its number, from 1
 * @param expectedImprovement what it was proposed for, in units of the score; none for the space-filling start
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Trial(
        int trial,
        Map<String, JsonNode> settings,
        @Nullable Double score,
        @Nullable String error,
        @Nullable Double expectedImprovement,
        double seconds,
        List<Double> position) {
    double[] coordinates() {
        return position.stream().mapToDouble(Double::doubleValue).toArray();
    }
}
