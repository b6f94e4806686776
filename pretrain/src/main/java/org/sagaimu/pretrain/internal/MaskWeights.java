package org.sagaimu.pretrain.internal;

import java.util.Arrays;
import java.util.List;
import org.sagaimu.masking.internal.MaskLevel;

/** The weight of each masking level in the loss. Only their ratios matter: they are scaled onto the simplex. */
public record MaskWeights(double sensor, double point, double subPeriod, double period) {
    public MaskWeights {
        double sum = sensor + point + subPeriod + period;
        if (sensor < 0 || point < 0 || subPeriod < 0 || period < 0 || !(sum > 0) || Double.isInfinite(sum)) {
            throw new IllegalArgumentException("no weight may be negative, and one must be above zero");
        }
    }

    public double share(MaskLevel level) {
        double weight =
                switch (level) {
                    case SENSOR -> sensor;
                    case POINT -> point;
                    case SUB_PERIOD -> subPeriod;
                    case PERIOD -> period;
                };
        return weight / (sensor + point + subPeriod + period);
    }

    /** The levels that have any weight. */
    List<MaskLevel> levels() {
        return Arrays.stream(MaskLevel.values())
                .filter(level -> share(level) > 0)
                .toList();
    }
}
