package org.sagaimu.data.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class WindowStoreTest {
    @Test
    void windowsBeyondTheHeapComeBackFromTheMappedFile() {
        int length = 50_000;
        List<float[]> written = new ArrayList<>();
        List<Recording.Window> windows = new ArrayList<>();
        try (WindowStore store = new WindowStore(0)) {
            for (int window = 0; window < 20; window++) {
                float[] values = new float[3 * length];
                Arrays.fill(values, window);
                values[window] = -1;
                written.add(values);
                windows.add(store.add(window, 1, false, values));
            }
        }
        assertThat(windows.get(0).page().values().isDirect()).isTrue();
        Dataset data = new Dataset(
                new Windowing(20, length, List.of(Sensor.ACC)),
                List.of(new Recording("", List.of(Sensor.ACC), Map.of(), Map.of(), windows)),
                Origin.NONE);
        for (int window = 0; window < 20; window++) {
            assertThat(Arrays.equals(data.window(window), written.get(window))).isTrue();
        }
    }
}
