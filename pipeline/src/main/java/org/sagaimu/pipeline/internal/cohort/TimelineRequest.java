package org.sagaimu.pipeline.internal.cohort;

import java.io.Serializable;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Recording;
import org.sagaimu.data.internal.UtcOffsets;

/**
 * What is asked of a model's timelines.
 *
 * @param smoothing how many windows' probabilities are averaged
 * @param zone the wearers' time zone; empty for the offsets in the files
 * @param counts whether cycles are counted
 * @param countFactors by class, what its counts are multiplied with, where that is not one
 */
public record TimelineRequest(int smoothing, String zone, boolean counts, Map<String, Double> countFactors)
        implements Serializable {
    /** Checks the zone. */
    public TimelineRequest {
        countFactors = new TreeMap<>(countFactors);
        try {
            ZoneId.of(zone.isEmpty() ? "UTC" : zone);
        } catch (DateTimeException unknown) {
            throw new BadInputException(
                    "--zone",
                    "'" + zone + "' is no time zone",
                    "Give one such as Europe/Berlin, or an offset such as +09:00");
        }
    }

    /** How a recording's clock becomes its wearer's time. */
    public UtcOffsets offsets(Dataset data, Recording recording) {
        UtcOffsets own = data.offsets(recording);
        DoubleSummaryStatistics times = recording.segments().stream()
                .flatMapToDouble(segment -> DoubleStream.of(segment.startS(), segment.endS()))
                .summaryStatistics();
        return zone.isEmpty() ? own : own.in(ZoneId.of(zone), times.getMin(), times.getMax());
    }
}
