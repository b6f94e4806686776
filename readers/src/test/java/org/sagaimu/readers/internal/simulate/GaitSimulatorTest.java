package org.sagaimu.readers.internal.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelledInterval;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Summary;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.readers.internal.Datasets;

class GaitSimulatorTest {
    private static Dataset simulate(Path folder, long seed) {
        GaitSimulator.write(folder, seed, 2, 12);
        return Datasets.load(folder, ReadOptions.NONE, new Windowing(20, 120, List.of()));
    }

    @Test
    void writesADatasetThatLoadsWithoutDoubts(@TempDir Path folder) {
        Summary summary = simulate(folder, 1).summary();
        assertThat(summary.windows()).isEqualTo(2 * 6 * 3 * 2);
        assertThat(summary.labels()).containsOnlyKeys("activity", "placement", "user");
        assertThat(summary.warnings()).isEmpty();
        assertThat(summary.mean().get("acc_z")).as("mostly upright, in g").isBetween(0.6, 1.1);
    }

    @Test
    void labelledSessionsAreMostlyBackgroundWithShortAndLongBouts(@TempDir Path folder) {
        GaitSimulator.writeLabelledSessions(folder, 1);
        Dataset data = Datasets.load(folder, ReadOptions.NONE, new Windowing(20, 120, List.of()));
        assertThat(data.trackNames()).containsExactly("activity", "placement", "user");
        assertThat(data.recordings())
                .hasSize(30)
                .allMatch(recording -> recording.segments().size() == 1);
        assertThat(data.summary().warnings()).isEmpty();
        Map<String, DoubleSummaryStatistics> seconds = seconds(data);
        assertThat(seconds).hasSize(7);
        assertThat(seconds.remove("other").getSum()).isGreaterThan(30 * 300 / 2.0);
        assertThat(seconds.values()).allMatch(bouts -> bouts.getMin() < 8 && bouts.getMax() > 15);
    }

    @Test
    void theTruthCoversTheUnlabelledSessions(@TempDir Path home) {
        Path folder = home.resolve("sessions");
        Path truth = home.resolve("truth.csv");
        GaitSimulator.writeUnlabelledSessions(folder, truth, 1);
        Dataset data = Datasets.load(folder, ReadOptions.NONE, new Windowing(20, 120, List.of()));
        assertThat(data.trackNames()).containsExactly("user");
        assertThat(data.summary().warnings()).isEmpty();
        assertThat(seconds(Datasets.labelled(data, truth, "activity")).values().stream()
                        .mapToDouble(DoubleSummaryStatistics::getSum)
                        .sum())
                .isBetween(2399.0, 2401.0);
    }

    private static Map<String, DoubleSummaryStatistics> seconds(Dataset data) {
        return LabelledInterval.all(data, "activity").stream()
                .collect(Collectors.groupingBy(
                        interval -> interval.span().label(),
                        Collectors.summarizingDouble(LabelledInterval::durationS)));
    }

    @Test
    void theSeedDecidesTheData(@TempDir Path folder) {
        assertThat(simulate(folder, 1).fingerprint())
                .isEqualTo(simulate(folder, 1).fingerprint())
                .isNotEqualTo(simulate(folder, 2).fingerprint());
    }
}
