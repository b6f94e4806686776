package org.sagaimu.data.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.spi.Reader;

/**
 * How to read a dataset. The first four are what plain tables may not say themselves: the flags {@code --rate-hz},
 * {@code --acc-unit}, {@code --gyro-unit} and {@code --columns}. A manifest's cell wins over them.
 *
 * @param columns every column's name in order, {@code -} to skip one; empty to use the header
 * @param purity the least share of a window that its majority class must cover
 * @param readers further file readers, which are tried before the built-in ones
 * @param reader the name of the reader or layout to use; empty to detect it
 * @param dateOrder {@code dmy} or {@code mdy}; empty to detect it
 * @param axes as the user wrote them; empty if not stated
 */
public record ReadOptions(
        @Nullable Double rateHz,
        @Nullable String accUnit,
        @Nullable String gyroUnit,
        List<String> columns,
        double purity,
        List<Reader> readers,
        String reader,
        String dateOrder,
        String axes) {
    public static final ReadOptions NONE = new ReadOptions(null, null, null, List.of(), 0.5);

    public ReadOptions {
        columns = List.copyOf(columns);
        readers = List.copyOf(readers);
        if (!(purity >= 0 && purity <= 1)) {
            throw new BadInputException("data.purity", purity + " is not a share", "Use a number from 0 to 1");
        }
    }

    /** With the built-in readers alone, and the format detected. */
    public ReadOptions(
            @Nullable Double rateHz,
            @Nullable String accUnit,
            @Nullable String gyroUnit,
            List<String> columns,
            double purity) {
        this(rateHz, accUnit, gyroUnit, columns, purity, List.of(), "", "", "");
    }
}
