package org.sagaimu.readers.internal.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sagaimu.data.internal.Dataset;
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
    void theSeedDecidesTheData(@TempDir Path folder) {
        assertThat(simulate(folder, 1).fingerprint())
                .isEqualTo(simulate(folder, 1).fingerprint())
                .isNotEqualTo(simulate(folder, 2).fingerprint());
    }
}
