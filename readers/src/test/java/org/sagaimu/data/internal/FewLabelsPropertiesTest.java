package org.sagaimu.data.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.readers.internal.Datasets;
import org.sagaimu.readers.internal.RawRecording;

class FewLabelsPropertiesTest {
    private static final int RATE_HZ = 20;
    private static final int LENGTH = 40;

    /** Each sample's x is its time. Each class has a few stretches at random, in up to three users' recordings. */
    private static Dataset study(long seed, double overlap) {
        Random random = new Random(seed);
        List<RawRecording> recordings = new ArrayList<>();
        for (int number = random.nextInt(4); number >= 0; number--) {
            double[] times = RawRecording.evenTimes(300 + random.nextInt(500), RATE_HZ);
            float[] x = new float[times.length];
            IntStream.range(0, x.length).forEach(t -> x[t] = (float) times[t]);
            List<LabelSpan> spans = random.ints(2 + random.nextInt(4), 0, x.length)
                    .mapToObj(start -> new LabelSpan(
                            times[start],
                            times[start] + (5 + random.nextInt(150)) / (double) RATE_HZ,
                            "c" + random.nextInt(3)))
                    .toList();
            recordings.add(new RawRecording(
                    "r" + number,
                    Map.of(Sensor.ACC, new Samples(times, new float[][] {x, x, x})),
                    Map.of("user", "u" + random.nextInt(3)),
                    Map.of("activity", spans)));
        }
        return Datasets.load(
                recordings,
                0.5,
                new Windowing(RATE_HZ, LENGTH, List.of(), List.of(), overlap, false, Axes.UNSTATED, GapFilling.NONE),
                null);
    }

    @Property(tries = 100, seed = "1")
    void theWindowsOfAStretchHoldItsSamplesFromEndToEnd(@ForAll long seed, @ForAll boolean overlapping) {
        Dataset recorded = study(seed, overlapping ? 0.6 : 0);
        IntervalWindows labelled = IntervalWindows.of(recorded, "activity", List.of(), 0.5, true);
        Dataset data = labelled.data();
        List<LabelledInterval> used = LabelledInterval.all(recorded, "activity").stream()
                .filter(stretch -> !labelled.tooShort().contains(stretch))
                .toList();
        List<int[]> byStretch = Splitter.group(Arrays.stream(labelled.windows()), data::recording);
        assertThat(byStretch).hasSameSizeAs(used);
        assertThat(labelled.tooShort()).allMatch(stretch -> stretch.durationS() < 1);
        for (int i = 0; i < used.size(); i++) {
            int[] windows = byStretch.get(i);
            LabelSpan span = used.get(i).span();
            for (int window : windows) {
                assertThat(data.track("activity").className(window)).isEqualTo(span.label());
                float[] values = data.window(window);
                IntStream.range(0, LENGTH)
                        .forEach(t -> assertThat((double) values[t])
                                .isCloseTo(data.startS(window) + t / (double) RATE_HZ, within(1e-3)));
            }
            if (windows.length > 1) {
                assertThat(data.startS(windows[0])).isCloseTo(span.startS(), within(1e-6));
                assertThat(data.startS(windows[windows.length - 1]) + 2).isCloseTo(span.endS(), within(1e-6));
            }
        }
    }

    @Property(tries = 200, seed = "2")
    void noScoredWindowSharesAMomentWithATrainingWindow(@ForAll long seed) {
        IntervalWindows labelled = IntervalWindows.of(study(seed, 0), "activity", List.of(), 0.5, true);
        Dataset data = labelled.data();
        CrossValidation folds = CrossValidation.of(data, labelled.windows(), data.track("activity"), 4, seed);
        assertThat(folds.scored()).doesNotHaveDuplicates();
        for (Split fold : folds.folds()) {
            for (int test : fold.test()) {
                assertThat(Arrays.stream(fold.train())
                                .filter(train -> folds.unit() == CrossValidation.Unit.USERS
                                        ? data.track("user").label(train)
                                                == data.track("user").label(test)
                                        : data.recordingName(train).equals(data.recordingName(test))
                                                && Math.abs(data.startS(train) - data.startS(test)) < 1.999))
                        .isEmpty();
            }
        }
    }
}
