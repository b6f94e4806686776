package org.sagaimu.readers.internal.video;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.clip.Square;

/** Reads frames from an {@code ffmpeg} process, which applies the clip's edit list, rotation and colour matrix. */
final class FfmpegDecoder implements Decoder {
    /** At a constant rate, a frame's number gives its time. */
    private static final int FRAMES_PER_SECOND = 30;

    /** Playlists are left out, because they would make ffmpeg open whatever they name. */
    private static final String CONTAINERS = "mov,matroska,avi,mpegts,mpeg,flv";

    private static final boolean INSTALLED = starts();

    private final String place;
    private final Square square;
    private final Process process;
    private long frames;

    FfmpegDecoder(Path clip, String place, Square square) throws IOException {
        this.place = place;
        this.square = square;
        process = new ProcessBuilder(command(clip, square))
                .redirectError(Redirect.DISCARD)
                .start();
    }

    static boolean isInstalled() {
        return INSTALLED;
    }

    private static boolean starts() {
        try {
            new ProcessBuilder("ffmpeg", "-version")
                    .redirectOutput(Redirect.DISCARD)
                    .start();
            return true;
        } catch (IOException notFound) {
            return false;
        }
    }

    /** The rate is set by a filter, since no option for it exists in both ffmpeg 4 and ffmpeg 9. */
    private static List<String> command(Path clip, Square square) {
        ForkJoinPool pool = ForkJoinTask.inForkJoinPool() ? ForkJoinTask.getPool() : ForkJoinPool.commonPool();
        String filters = "fps=" + FRAMES_PER_SECOND + ":start_time=0"
                + (square.cropped() ? ",crop='min(iw,ih)':'min(iw,ih)'" : "")
                + ",scale=" + square.size() + ":" + square.size() + ":flags=bilinear+full_chroma_int+accurate_rnd";
        List<String> command = new ArrayList<>(List.of("ffmpeg", "-nostdin", "-filter_threads", "1"));
        command.addAll(List.of("-threads", Integer.toString(pool.getParallelism())));
        command.addAll(List.of("-format_whitelist", CONTAINERS, "-i", "file:" + clip));
        command.addAll(List.of("-map", "0:V:0", "-vf", filters, "-pix_fmt", "rgb24", "-f", "rawvideo", "pipe:1"));
        return command;
    }

    @Override
    public Optional<Frame> next() throws IOException {
        byte[] pixels = process.getInputStream().readNBytes(square.bytes());
        if (pixels.length == square.bytes()) {
            return Optional.of(new Frame(frames++ / (double) FRAMES_PER_SECOND, () -> planes(pixels)));
        }
        if (exitStatus() != 0) {
            throw new BadInputException(
                    place,
                    "it is damaged, or no video that ffmpeg decodes",
                    "Run ffmpeg -i CLIP NEW.mp4, which converts it or says what is wrong");
        }
        return Optional.empty();
    }

    private static byte[] planes(byte[] interleaved) {
        byte[] planes = new byte[interleaved.length];
        for (int i = 0; i < planes.length; i++) {
            planes[i % 3 * (planes.length / 3) + i / 3] = interleaved[i];
        }
        return planes;
    }

    private int exitStatus() throws InterruptedIOException {
        try {
            return process.waitFor();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("while waiting for ffmpeg");
        }
    }

    /** Waits for the process, because Windows cannot delete a clip that it still has open. */
    @Override
    public void close() throws IOException {
        process.destroyForcibly();
        exitStatus();
    }
}
