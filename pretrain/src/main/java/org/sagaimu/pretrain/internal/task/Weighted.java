package org.sagaimu.pretrain.internal.task;

import java.util.List;
import org.sagaimu.spi.Component;

/** A mask or a pretext task with the weight of its loss. */
public record Weighted<T extends Component>(T component, double weight) {
    /** The sum of the weights, added in their order. */
    public static double total(List<? extends Weighted<?>> items) {
        double total = 0;
        for (int i = 0; i < items.size(); i++) {
            total += items.get(i).weight();
        }
        return total;
    }
}
