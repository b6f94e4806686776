package org.sagaimu.pipeline.internal.settings;

import java.util.List;
import org.sagaimu.data.internal.Axes;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.spi.Reader;

/** What the files do not say themselves; zero or empty leaves it to them. */
public record DataOptions(
        double rateHz,
        String accUnit,
        String gyroUnit,
        List<String> columns,
        double purity,
        String reader,
        String axes,
        String dateOrder) {
    public DataOptions {
        Axes.parse(axes, "--axes");
    }

    /** The windowing with the axes that are stated here, if any, in place of its own. */
    public Windowing withAxes(Windowing windowing) {
        return windowing.withAxes(Axes.parse(axes, "--axes").or(windowing.axes()));
    }

    ReadOptions options(List<Reader> readers) {
        return new ReadOptions(
                rateHz == 0 ? null : rateHz,
                accUnit.isEmpty() ? null : accUnit,
                gyroUnit.isEmpty() ? null : gyroUnit,
                columns,
                purity,
                readers,
                reader,
                dateOrder,
                axes);
    }
}
