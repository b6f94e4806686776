package org.sagaimu.api.internal.labelling;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Recording;
import org.sagaimu.data.internal.Segment;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.downstream.internal.labelling.TimeRange;

/**
 * The samples of some time, to be drawn. Of a long time, only the extremes of each short part are kept.
 *
 * @param seconds on the recording's clock
 * @param gaps the positions at which a line must not be joined to the sample before
 * @param constant whether no channel changes
 */
public record Excerpt(double[] seconds, int[] gaps, List<Channel> channels, boolean constant) {
    private static final int MAX_PARTS = 1500;

    /** Of a part with more samples, the first so many stand for all. */
    private static final int MAX_READ = 256;

    /** One channel's name and values. */
    public record Channel(String name, float[] values) {}

    static Excerpt of(Dataset data, TimeRange time) {
        Recording recording = data.recordings().get(time.recording());
        List<String> names = data.windowing().channels();
        List<Sensor> sensors = data.windowing().sensors();
        int step = (int) Math.max(1, time.durationS() * data.windowing().rateHz() / MAX_PARTS);
        DoubleStream.Builder seconds = DoubleStream.builder();
        IntStream.Builder gaps = IntStream.builder();
        List<DoubleStream.Builder> values =
                Stream.generate(DoubleStream::builder).limit(names.size()).toList();
        float[] part = new float[MAX_READ];
        int points = 0;
        for (Segment segment : recording.segments()) {
            int first = segment.sample(Math.max(segment.startS(), Math.min(segment.endS(), time.startS())));
            int end = Math.min(
                    segment.samples().size(),
                    segment.sample(Math.max(segment.startS(), Math.min(segment.endS(), time.endS()))));
            if (points > 0 && first < end) {
                gaps.add(points);
            }
            for (int from = first; from < end; from += step) {
                int count = Math.min(Math.min(step, MAX_READ), end - from);
                seconds.add(segment.timeS(from));
                if (count > 1) {
                    seconds.add(segment.timeS(from + count / 2));
                }
                points += Math.min(2, count);
                for (int channel = 0; channel < names.size(); channel++) {
                    int triple = channel / Sensor.AXES;
                    int stored = triple / sensors.size() * recording.sensors().size()
                            + recording.sensors().indexOf(sensors.get(triple % sensors.size()));
                    segment.samples().copy(stored * Sensor.AXES + channel % Sensor.AXES, from, count, part, 0);
                    addExtremes(part, count, values.get(channel));
                }
            }
        }
        return new Excerpt(
                seconds.build().toArray(),
                gaps.build().toArray(),
                IntStream.range(0, names.size())
                        .mapToObj(channel -> new Channel(
                                names.get(channel),
                                Vectors.floats(values.get(channel).build().toArray())))
                        .toList(),
                recording.isConstant(time.startS(), time.endS()));
    }

    /** Adds the least and the largest of the first values in their order of time, or the only one. */
    private static void addExtremes(float[] values, int count, DoubleStream.Builder sink) {
        int least = 0;
        int largest = 0;
        for (int i = 1; i < count; i++) {
            least = values[i] < values[least] ? i : least;
            largest = values[i] > values[largest] ? i : largest;
        }
        sink.add(values[Math.min(least, largest)]);
        if (count > 1) {
            sink.add(values[Math.max(least, largest)]);
        }
    }
}
