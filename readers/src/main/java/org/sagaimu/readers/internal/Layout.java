package org.sagaimu.readers.internal;

import java.util.List;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.signal.Unit;
import org.sagaimu.readers.internal.table.Source;

/** One way in which recordings are arranged in files. */
interface Layout {
    /** The name that {@code inspect} shows. */
    String name();

    boolean recognises(Source source);

    /** The units that a published layout fixes, along with its rate and columns. None where the user may state them. */
    default List<Unit> units() {
        return List.of(Unit.METRES_PER_S2, Unit.RADIANS_PER_S);
    }

    /** Passes each recording through the intake, and returns the results in a fixed order. */
    List<ReadContext.Accepted> read(Source source, ReadOptions options, ReadContext intake);
}
