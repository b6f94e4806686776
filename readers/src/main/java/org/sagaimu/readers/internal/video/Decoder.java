package org.sagaimu.readers.internal.video;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.clip.Square;

/** Gives the frames of a clip that a player would show, upright and as {@link Square}s. */
interface Decoder extends Closeable {
    /**
     * One frame.
     *
     * @param timeS when it is shown, from the clip's start
     * @param picture may be asked for only until the next frame is
     */
    record Frame(double timeS, Supplier<byte[]> picture) {}

    /** The next frame, which may be a little out of order. Empty after the last. */
    Optional<Frame> next() throws IOException;

    /**
     * Chooses a decoder. Small clips stay in Java, where they cost less than starting a process and give the same bits
     * on every machine. Others go to ffmpeg if it is installed.
     *
     * @param place the clip's name in messages
     */
    static Decoder open(Path clip, String place, Square square) throws IOException {
        Optional<JavaDecoder> java = JavaDecoder.open(clip, place, square);
        if (java.isPresent()) {
            if (java.get().isSmall() || !FfmpegDecoder.isInstalled()) {
                return java.get();
            }
            java.get().close();
        }
        if (!FfmpegDecoder.isInstalled()) {
            throw new BadInputException(
                    place,
                    "it is damaged, or not progressive 8-bit 4:2:0 H.264 in an unfragmented MP4",
                    "Install ffmpeg, which Saga then uses for other kinds of video");
        }
        return new FfmpegDecoder(clip, place, square);
    }
}
