package org.sagaimu.data.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SampleStoreTest {
    private static final List<Sensor> ACC = List.of(Sensor.ACC);

    /** Each value is its channel, times a million, plus its time. It is appended in pieces of a random length. */
    private static Dataset ramp(SampleStore store, int size, Windowing windowing) {
        Signal.Writer writer = new Signal.Writer(store, 3);
        float[] values = new float[3 * size];
        IntStream.range(0, values.length).forEach(i -> values[i] = i / size * 1_000_000 + i % size);
        Random random = new Random(size);
        for (int from = 0, to; from < size; from = to) {
            to = Math.min(size, from + random.nextInt(3000));
            writer.append(values, from, to);
        }
        Segment segment = new Segment(
                0, size / 20.0, 20, writer.finish(), Map.of("activity", List.of(new LabelSpan(0, 10, "a"))));
        return new Dataset(
                windowing,
                0.5,
                List.of(new Recording("", ACC, Map.of(), Set.of("activity"), List.of(segment), Companions.NONE)),
                Origin.NONE);
    }

    private static void assertRamp(Dataset data) {
        for (int window : data.numbers()) {
            int first = window * data.windowing().stride();
            float[] expected = new float[3 * data.length()];
            IntStream.range(0, expected.length)
                    .forEach(i -> expected[i] = i / data.length() * 1_000_000 + first + i % data.length());
            assertThat(Arrays.equals(data.window(window), expected)).isTrue();
            assertThat(data.startS(window)).isEqualTo(first / 20.0);
        }
    }

    private static long mappedBytes() {
        return ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                .filter(pool -> pool.getName().equals("mapped"))
                .mapToLong(BufferPoolMXBean::getTotalCapacity)
                .sum();
    }

    @Test
    void samplesBeyondTheHeapComeBackFromTheMappedFile() {
        Dataset data;
        try (SampleStore store = new SampleStore(0)) {
            data = ramp(store, 1_000_000, new Windowing(20, 50_000, ACC));
        }
        assertThat(mappedBytes()).isGreaterThan(8_000_000);
        assertThat(data.size()).isEqualTo(20);
        assertRamp(data);
    }

    @Property(tries = 30, seed = "1")
    void windowsOfAnyLengthAndOverlapAreViewsOfTheSameSamples(
            @ForAll @IntRange(min = 400, max = 5000) int size,
            @ForAll @IntRange(min = 10, max = 400) int length,
            @ForAll @IntRange(max = 9) int tenths) {
        Dataset data = ramp(new SampleStore(), size, new Windowing(20, 120, ACC));
        Windowing other = data.windowing().resized(length, tenths / 10.0);
        Dataset views = data.as(other).orElseThrow();
        assertThat(views.size()).isEqualTo((size - length) / other.stride() + 1);
        assertThat(views.segment(0)).isSameAs(data.segment(0));
        assertRamp(views);
        for (int window : views.numbers()) {
            boolean covered = 200 - window * other.stride() >= length / 2.0;
            assertThat(views.track("activity").className(window)).isEqualTo(covered ? "a" : "");
        }
        assertThat(data.as(new Windowing(25, length, ACC))).isEmpty();
    }
}
