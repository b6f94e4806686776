package org.sagaimu.readers.internal;

import java.util.List;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.readers.internal.table.Source;

/** One way in which recordings are arranged in files. */
interface Layout {
    /** The name that {@code inspect} shows. */
    String name();

    boolean recognises(Source source);

    /** Whether the user may state rates, units and columns. A published layout fixes them. */
    default boolean takesFlags() {
        return false;
    }

    /** Passes each recording through the intake, and returns the results in a fixed order. */
    List<ReadContext.Accepted> read(Source source, ReadOptions options, ReadContext intake);
}
