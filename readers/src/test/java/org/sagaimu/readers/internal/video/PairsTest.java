package org.sagaimu.readers.internal.video;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.clip.Square;
import org.sagaimu.readers.internal.Datasets;
import org.sagaimu.readers.internal.table.Npy;

class PairsTest {
    @TempDir
    Path folder;

    private Dataset data;

    /** Two windows of a second, on a clock that starts at 100 s. */
    @BeforeEach
    void record() {
        AtomicFiles.write(
                folder.resolve("a.csv"),
                IntStream.range(0, 40)
                        .mapToObj(row -> (100 + row / 20.0) + ",0,0,1")
                        .collect(Collectors.joining("\n", "time_s,acc_x,acc_y,acc_z\n", "")));
        AtomicFiles.write(folder.resolve("manifest.csv"), "file,video,embedding\na.csv,a.mp4,a.npy\n");
        data = Datasets.load(folder, ReadOptions.NONE, new Windowing(20, 20, List.of()));
    }

    private Map<Integer, byte[][]> clips() {
        Map<Integer, byte[][]> clips = new HashMap<>();
        new Clips(5, Square.stretched(8)).read(data, new int[] {0, 1}, clips::put);
        return clips;
    }

    @Test
    void eachSlotHasAFrameOfItsOwnTime() throws IOException {
        // The encoder is lossy, so each frame shows its number in binary, as stripes.
        SimulatedClips.write(folder.resolve("a.mp4"), 20, (frame, column) -> 40 + 160 * (frame >> column / 4 & 1));
        byte[][] second = clips().get(1);
        for (int slot = 0; slot < 5; slot++) {
            for (int stripe = 0; stripe < 8; stripe++) {
                assertThat(second[slot][stripe] & 0xFF).isCloseTo(40 + 160 * (10 + 2 * slot >> stripe & 1), within(16));
            }
        }
    }

    @Test
    void aMissingShortOrForeignClipIsRefusedWithItsRemedy() throws IOException {
        assertThatThrownBy(this::clips).hasMessageContaining("lacks its video, a.mp4");
        SimulatedClips.write(folder.resolve("a.mp4"), 5, (frame, column) -> 0);
        assertThatThrownBy(this::clips).hasMessageContaining("no frame from 1.0 to 2.0 s");
        for (byte[] content : List.of(new byte[0], "no video".repeat(99).getBytes(UTF_8))) {
            Files.write(folder.resolve("a.mp4"), content);
            assertThatThrownBy(this::clips)
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("it is damaged, or no");
        }
    }

    @Test
    void theFramesOfALargeClipAreCachedAndADamagedEntryIsDecodedAgain() throws IOException {
        Path clip = folder.resolve("a.mp4");
        SimulatedClips.write(clip, 20, (frame, column) -> (frame * 31 + column * column * 17) % 256);
        Clips clips = new Clips(2, Square.stretched(2));
        Clips.Span first = new Clips.Span(0, 0, 1);
        FrameCache cache = new FrameCache(clip, clips);
        Map<Integer, byte[][]> read = new HashMap<>();

        cache.put(first, new byte[2][12]);
        clips.read(data, new int[] {0}, read::put);
        assertThat(read.get(0)).isDeepEqualTo(new byte[2][12]);

        cache.put(first, new byte[2][5]);
        clips.read(data, new int[] {0}, read::put);
        assertThat(read.get(0)[0]).isNotEqualTo(new byte[12]);
        assertThat(cache.get(first).orElseThrow()).isDeepEqualTo(read.get(0));
    }

    @Test
    void anEmbeddingIsOneVectorOrARowAWindow() {
        AtomicFiles.write(folder.resolve("a.npy"), Npy.encode(List.of(new float[] {1, 2, 3, 4}), 4));
        assertThat(Embeddings.read(data, new int[] {1}).get(1)).containsExactly(1, 2, 3, 4);
        AtomicFiles.write(folder.resolve("a.npy"), Npy.encode(List.of(new float[] {1, 2, 3, 4}), 2, 2));
        assertThat(Embeddings.read(data, new int[] {1}).get(1)).containsExactly(3, 4);
        AtomicFiles.write(folder.resolve("a.npy"), Npy.encode(List.of(new float[] {1, 2, 3, 4}), 4, 1));
        assertThatThrownBy(() -> Embeddings.read(data, new int[] {1})).hasMessageContaining("recording's 2 windows");
    }

    @Test
    void aPortraitClipIsTurnedUpright() throws IOException {
        Path clip = folder.resolve("a.mp4");
        SimulatedClips.write(clip, 20, (frame, column) -> column < 16 ? 200 : 40);
        // The track header's matrix for a quarter turn clockwise, which takes the left side to the top.
        int matrix = Files.readString(clip, StandardCharsets.ISO_8859_1).indexOf("tkhd") + 44;
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(clip));
        bytes.position(matrix).asIntBuffer().put(new int[] {0, 65536, 0, -65536, 0});
        Files.write(clip, bytes.array());
        byte[] frame = clips().get(0)[0];
        assertThat(frame[7] & 0xFF).isCloseTo(200, within(16));
        assertThat(frame[7 * 8] & 0xFF).isCloseTo(40, within(16));
    }
}
