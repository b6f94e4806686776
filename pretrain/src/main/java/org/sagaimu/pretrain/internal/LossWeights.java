package org.sagaimu.pretrain.internal;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import org.sagaimu.masking.internal.MaskLevel;

/** The weight of each pretext loss: the four masking levels, and three more. Only their ratios matter. */
public record LossWeights(
        double sensor,
        double point,
        double subPeriod,
        double period,
        double contrast,
        double spectrum,
        double alignment) {
    public LossWeights {
        DoubleSummaryStatistics all = DoubleStream.of(sensor, point, subPeriod, period, contrast, spectrum, alignment)
                .summaryStatistics();
        if (all.getMin() < 0 || !(all.getSum() > 0) || Double.isInfinite(all.getSum())) {
            throw new IllegalArgumentException("no weight may be negative, and one must be above zero");
        }
    }

    /** A level's share of the four masks' weight. */
    public double share(MaskLevel level) {
        return weight(level) / masks();
    }

    public boolean masksAlone() {
        return contrast == 0 && spectrum == 0;
    }

    double masks() {
        return sensor + point + subPeriod + period;
    }

    /** Of the losses that need the IMU alone. */
    public double total() {
        return masks() + contrast + spectrum;
    }

    /** The levels that have any weight. */
    List<MaskLevel> levels() {
        return Arrays.stream(MaskLevel.values())
                .filter(level -> weight(level) > 0)
                .toList();
    }

    private double weight(MaskLevel level) {
        return switch (level) {
            case SENSOR -> sensor;
            case POINT -> point;
            case SUB_PERIOD -> subPeriod;
            case PERIOD -> period;
        };
    }
}
