package org.sagaimu.data.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;

/**
 * What plain tables may not say themselves: the flags {@code --rate-hz}, {@code --acc-unit}, {@code --gyro-unit} and
 * {@code --columns}. A manifest's cell wins over them.
 *
 * @param columns every column's name in order, {@code -} to skip one; empty to use the header
 * @param purity the least share of a window that its majority class must cover
 */
public record ReadOptions(
        @Nullable Double rateHz,
        @Nullable String accUnit,
        @Nullable String gyroUnit,
        List<String> columns,
        double purity) {
    public static final ReadOptions NONE = new ReadOptions(null, null, null, List.of(), 0.5);

    public ReadOptions {
        columns = List.copyOf(columns);
        if (!(purity >= 0 && purity <= 1)) {
            throw new BadInputException("data.purity", purity + " is not a share", "Use a number from 0 to 1");
        }
    }

    public boolean describesTables() {
        return rateHz != null || accUnit != null || gyroUnit != null || !columns.isEmpty();
    }
}
