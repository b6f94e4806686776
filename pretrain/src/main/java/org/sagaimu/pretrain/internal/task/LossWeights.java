package org.sagaimu.pretrain.internal.task;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sagaimu.spi.Component;

/** The weight of each pretext loss by its name, in the order of the settings. Only their ratios matter. */
public record LossWeights(@JsonValue Map<String, Double> byName) {
    /** Checks the weights. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public LossWeights {
        byName = Collections.unmodifiableMap(new LinkedHashMap<>(byName));
        DoubleSummaryStatistics all =
                byName.values().stream().mapToDouble(Double::doubleValue).summaryStatistics();
        if (all.getMin() < 0 || !(all.getSum() > 0) || Double.isInfinite(all.getSum())) {
            throw new IllegalArgumentException("no weight may be negative, and one must be above zero");
        }
    }

    /** The key of a component's name in the settings. */
    public static String key(String name) {
        return name.replace('-', '_');
    }

    /** Zero for a loss that is not named. */
    public double of(String name) {
        return byName.getOrDefault(key(name), 0.0);
    }

    /** Those of the components that have any weight. */
    public <T extends Component> List<Weighted<T>> weigh(List<T> components) {
        return components.stream()
                .map(component -> new Weighted<>(component, of(component.name())))
                .filter(weighted -> weighted.weight() > 0)
                .toList();
    }
}
