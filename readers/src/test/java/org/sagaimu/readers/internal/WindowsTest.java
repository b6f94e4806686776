package org.sagaimu.readers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.data.internal.Axes;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.GapFilling;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Split;
import org.sagaimu.data.internal.SplitBy;
import org.sagaimu.data.internal.SplitPlan;
import org.sagaimu.data.internal.Splitter;
import org.sagaimu.data.internal.Subwindows;
import org.sagaimu.data.internal.TimeIndex;
import org.sagaimu.data.internal.Windowing;

/** Overlap, stretching, stacking and sub-windows, on ramps whose values are their times. */
class WindowsTest {
    private static final ReadOptions IN_G = new ReadOptions(null, "g", null, List.of(), 0.5);

    @TempDir
    Path folder;

    private void ramp(String name, double startS, int rows) {
        AtomicFiles.write(
                folder.resolve(name),
                Tables.table(
                        "time_s,acc_x,acc_y,acc_z",
                        rows,
                        row -> (startS + row / 20.0) + "," + (startS + row / 20.0) + ",0,1"));
    }

    private Dataset load(List<String> placements, double overlap, boolean stretch) {
        return Datasets.load(
                folder,
                IN_G,
                new Windowing(20, 20, List.of(), placements, overlap, stretch, Axes.UNSTATED, GapFilling.NONE));
    }

    private static void assertRamp(float[] window, int first, int length, double startS, double stepS) {
        for (int t = 0; t < length; t++) {
            assertThat((double) window[first + t]).isCloseTo(startS + t * stepS, within(2e-3));
        }
    }

    @Test
    void overlappingWindowsStartAStrideApart() {
        ramp("a.csv", 0, 60);
        Dataset data = load(List.of(), 0.75, false);
        assertThat(data.size()).isEqualTo(9);
        assertRamp(data.window(3), 0, 20, 0.75, 0.05);
    }

    @Test
    void aSplitInTimeSharesNoMomentOfOverlappingWindows() {
        ramp("a.csv", 0, 800);
        Dataset data = load(List.of(), 0.75, false);
        Split split = Splitter.split(data, new SplitPlan(SplitBy.TIME, List.of(6.0, 2.0, 2.0), 0, 0, List.of()), 0);
        assertThat(data.startS(split.validation()[0]) - data.startS(split.train()[split.train().length - 1]))
                .isGreaterThan(1.9);
    }

    @Test
    void aShortRecordingIsStretchedAndAVeryShortOneDropped() {
        ramp("a.csv", 0, 11);
        ramp("b.csv", 0, 4);
        ramp("c.csv", 0, 35);
        Dataset data = load(List.of(), 0, true);
        assertThat(data.size()).isEqualTo(2);
        assertRamp(data.window(0), 0, 20, 0, 0.5 / 19);
        assertRamp(data.window(1), 0, 20, 0, 0.05);
        assertThat(load(List.of(), 0, false).size()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5})
    void placementsAreStackedOnTheirCommonClock(double overlap) {
        ramp("arm.csv", 0.35, 100);
        ramp("leg.csv", 0, 100);
        AtomicFiles.write(folder.resolve("manifest.csv"), "file,placement,user\narm.csv,arm,a\nleg.csv,leg,a\n");
        Dataset data = load(Windowing.ALL, overlap, false);
        assertThat(data.windowing().channels())
                .containsExactly("arm.acc_x", "arm.acc_y", "arm.acc_z", "leg.acc_x", "leg.acc_y", "leg.acc_z");
        assertThat(data.size()).isEqualTo(overlap == 0 ? 4 : 8);
        for (int window = 0; window < data.size(); window++) {
            assertRamp(data.window(window), 0, 20, data.startS(window), 0.05);
            assertRamp(data.window(window), 60, 20, data.startS(window), 0.05);
        }
        assertThatThrownBy(() -> load(List.of("arm", "head"), 0, false))
                .hasMessageContaining("has the placements [arm, leg]");
    }

    @Test
    void subwindowsTakeEachMomentOnce() {
        ramp("a.csv", 0, 60);
        Dataset data = load(List.of(), 0.5, false);
        Dataset pieces = Subwindows.of(data, new int[] {0, 1, 4}, 5);
        assertThat(IntStream.range(0, pieces.size()).mapToDouble(pieces::startS))
                .containsExactly(0.0, 0.25, 0.5, 0.75, 1.0, 1.25, 2.0, 2.25, 2.5, 2.75);
        assertRamp(pieces.window(5), 0, 5, 1.25, 0.05);
        assertThat(pieces.continuesInto(4)).isTrue();
        assertThat(pieces.continuesInto(5)).isFalse();
        assertThat(new TimeIndex(data, new int[] {4}).select(pieces)).containsExactly(6, 7, 8, 9);
    }

    @Test
    void aDeviceThatRunsOnWithoutALabelStaysInItsSession() {
        ramp("arm.csv", 0, 60);
        ramp("leg.csv", 0, 100);
        AtomicFiles.write(folder.resolve("spans.csv"), "start,end,activity\n0,3,walk\n");
        AtomicFiles.write(
                folder.resolve("manifest.csv"),
                "file,placement,intervals\narm.csv,arm,spans.csv\nleg.csv,leg,spans.csv\n");
        Dataset data = load(List.of(), 0, false);
        assertThat(data.sessions()).isOne();
        assertThat(data.summary().labels().get("activity")).containsEntry("walk", 6);
    }

    @Test
    void aStackKeepsTheLabelsOfAnyPlacementAndDropsNoRecording() {
        ramp("arm.csv", 0, 80);
        ramp("leg.csv", 0, 80);
        ramp("hip.csv", 0, 80);
        AtomicFiles.write(folder.resolve("spans.csv"), "start,end,activity\n0,3,walk\n3,4,sit\n");
        String manifest = "file,placement,user,intervals\narm.csv,arm,a,\nleg.csv,leg,a,spans.csv\n";
        AtomicFiles.write(folder.resolve("manifest.csv"), manifest);
        assertThat(load(Windowing.ALL, 0, false).summary().labels().get("activity"))
                .containsEntry("walk", 3)
                .containsEntry("sit", 1);
        AtomicFiles.write(folder.resolve("manifest.csv"), manifest + "hip.csv,hip,b,\n");
        assertThatThrownBy(() -> load(List.of("arm", "leg"), 0, false)).hasMessageContaining("hip.csv");
    }

    @Test
    void windowsAreNotMatchedByAClockThatStartsAgain() {
        AtomicFiles.write(
                folder.resolve("a.csv"),
                Tables.table("time_s,acc_x,acc_y,acc_z", 800, row -> row % 400 / 20.0 + ",0,0,1"));
        assertThatThrownBy(load(List.of(), 0, false)::requireOneClockEach).hasMessageContaining("starts again");
    }

    @Test
    void windowsOverlapOnlyIfTheyShareAMoment() {
        ramp("a.csv", 0, 80);
        Dataset data = load(List.of(), 0.5, false);
        TimeIndex third = new TimeIndex(data, new int[] {2});
        assertThat(IntStream.range(0, data.size()).filter(window -> third.overlaps(data, window)))
                .containsExactly(1, 2, 3);
    }
}
