package org.sagaimu.data.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What plain tables may not say themselves: the flags {@code --rate-hz}, {@code --acc-unit}, {@code --gyro-unit} and
 * {@code --columns}. A manifest's cell wins over them.
 *
 * @param columns every column's name in order, {@code -} to skip one; empty to use the header
 */
public record ReadOptions(
        @Nullable Double rateHz,
        @Nullable String accUnit,
        @Nullable String gyroUnit,
        List<String> columns) {
    public static final ReadOptions NONE = new ReadOptions(null, null, null, List.of());

    public ReadOptions {
        columns = List.copyOf(columns);
    }
}
