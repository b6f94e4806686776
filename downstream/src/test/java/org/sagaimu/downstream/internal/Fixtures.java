package org.sagaimu.downstream.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.Companions;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Origin;
import org.sagaimu.data.internal.Recording;
import org.sagaimu.data.internal.SampleStore;
import org.sagaimu.data.internal.Segment;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Signal;
import org.sagaimu.data.internal.Windowing;

/** Small datasets of acceleration, in windows of one second. */
public final class Fixtures {
    private Fixtures() {}

    /** One recording, with a gap after every {@code perSegment} windows. */
    public static Dataset dataset(int count, int perSegment, IntFunction<float[]> window) {
        int length = window.apply(0).length / 3;
        Signal.Writer writer = new Signal.Writer(new SampleStore(), 3);
        List<Segment> segments = new ArrayList<>();
        for (int first = 0; first < count; first += perSegment) {
            int end = Math.min(count, first + perSegment);
            IntStream.range(first, end).forEach(i -> writer.append(window.apply(i), 0, length));
            segments.add(new Segment(first, end, length, writer.finish(), Map.of()));
        }
        return new Dataset(
                new Windowing(length, length, List.of(Sensor.ACC)),
                0.5,
                List.of(new Recording("", List.of(Sensor.ACC), Map.of(), Set.of(), segments, Companions.NONE)),
                Origin.NONE);
    }
}
