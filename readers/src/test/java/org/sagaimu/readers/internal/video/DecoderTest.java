package org.sagaimu.readers.internal.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.clip.Square;

/** Both decoders read clips that ffmpeg has written, whose content is known. */
class DecoderTest {
    private static final Square WHOLE = Square.stretched(8);

    /** Four seconds at 10 frames a second, whose grey starts at 20 and gains 50 a second. */
    private static final String RAMP = "-f lavfi -i color=s=64x64:r=10:d=4,format=gbrp,geq=r=20+5*N:g=20+5*N:b=20+5*N";

    private static final String H264 = " -c:v libx264 -pix_fmt yuv420p -crf 10 ";

    @TempDir
    Path folder;

    @BeforeAll
    static void requireFfmpeg() {
        assumeTrue(FfmpegDecoder.isInstalled() || System.getenv("CI") != null, "ffmpeg is not installed");
    }

    /** Returns the file that the last argument names. */
    private Path ffmpeg(String arguments) throws Exception {
        String[] command = ("ffmpeg -nostdin -v error " + arguments).split(" +");
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        assertThat(process.waitFor()).isZero();
        return folder.resolve(command[command.length - 1]);
    }

    private static NavigableMap<Double, byte[]> frames(Decoder decoder) throws IOException {
        NavigableMap<Double, byte[]> frames = new TreeMap<>();
        try (decoder) {
            for (Optional<Decoder.Frame> next = decoder.next(); next.isPresent(); next = decoder.next()) {
                frames.putIfAbsent(next.get().timeS(), next.get().picture().get());
            }
        }
        return frames;
    }

    private static List<NavigableMap<Double, byte[]>> fromBoth(Path clip, Square square) throws IOException {
        return List.of(
                frames(JavaDecoder.open(clip, "", square).orElseThrow()), frames(new FfmpegDecoder(clip, "", square)));
    }

    private static void assertRamp(NavigableMap<Double, byte[]> frames, double fromS) {
        assertThat(frames.firstKey()).isZero();
        assertThat(frames.lastKey()).isCloseTo(4 - fromS, within(0.11));
        frames.forEach((timeS, picture) ->
                assertThat((double) (picture[0] & 0xFF)).isCloseTo(20 + 50 * (fromS + timeS), within(7.0)));
    }

    @Test
    void framesThatAStreamCopyCutAreNotShown() throws Exception {
        ffmpeg(RAMP + H264 + "-sc_threshold 0 whole.mp4");
        for (NavigableMap<Double, byte[]> frames : fromBoth(ffmpeg("-ss 1.5 -i whole.mp4 -c copy cut.mp4"), WHOLE)) {
            assertRamp(frames, 1.5);
        }
    }

    @ParameterizedTest
    @CsvSource({"bt709, bt709, tv", "bt709, bt709, pc", "bt601, smpte170m, tv", "bt2020, bt2020nc, tv"})
    void theDeclaredColourMatrixIsUsed(String matrix, String tag, String range) throws Exception {
        Path clip = ffmpeg("-f lavfi -i color=0x28C850:s=64x64:d=0.2,format=rgb24"
                + " -vf scale=out_color_matrix=%s:out_range=%s -colorspace %s -color_range %2$s"
                        .formatted(matrix, range, tag)
                + H264 + "green.mp4");
        for (NavigableMap<Double, byte[]> frames : fromBoth(clip, Square.stretched(1))) {
            byte[] pixel = frames.firstEntry().getValue();
            assertThat(pixel[0] & 0xFF).isCloseTo(0x28, within(3));
            assertThat(pixel[1] & 0xFF).isCloseTo(0xC8, within(3));
            assertThat(pixel[2] & 0xFF).isCloseTo(0x50, within(3));
        }
    }

    @Test
    void aCentreCropLeavesOutTheSidesAndStretchingKeepsThem() throws Exception {
        Path clip = ffmpeg("-f lavfi -i color=white:s=60x60:d=0.2,pad=180:60:60:0:black" + H264 + "wide.mp4");
        for (NavigableMap<Double, byte[]> frames : fromBoth(clip, Square.centreCrop(8))) {
            for (byte value : frames.firstEntry().getValue()) {
                assertThat(value & 0xFF).isGreaterThan(250);
            }
        }
        for (NavigableMap<Double, byte[]> frames : fromBoth(clip, WHOLE)) {
            assertThat(frames.firstEntry().getValue()[0] & 0xFF).isLessThan(5);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "-movflags frag_keyframe+empty_moov -bf 0 -g 10 fragmented.mp4",
        "-movflags frag_keyframe -bf 0 -g 10 partly-fragmented.mp4",
        "-flags +ildct+ilme interlaced.mp4",
        "-pix_fmt yuv420p10le ten-bit.mp4",
        "-pix_fmt yuv444p full-chroma.mp4",
        "-c:v mpeg4 -q:v 1 other-codec.mp4",
        "other-container.mkv",
        "late-clock.ts"
    })
    void whatJavaCannotDecodeGoesToFfmpeg(String output) throws Exception {
        Path clip = ffmpeg(RAMP + H264 + output);
        assertThat(JavaDecoder.open(clip, "", WHOLE)).isEmpty();
        assertRamp(frames(Decoder.open(clip, "", WHOLE)), 0);
    }

    @Test
    void aPlaylistIsNoClip() throws Exception {
        ffmpeg(RAMP + H264 + "other.mp4");
        Path list = Files.writeString(folder.resolve("list.mp4"), "ffconcat version 1.0\nfile other.mp4\n");
        assertThatThrownBy(() -> frames(Decoder.open(list, "list.mp4", WHOLE))).isInstanceOf(BadInputException.class);
    }
}
