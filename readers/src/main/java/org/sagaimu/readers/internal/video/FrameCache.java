package org.sagaimu.readers.internal.video;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.CacheFolder;
import org.sagaimu.core.internal.Sha256;
import org.sagaimu.data.BadInputException;

/** Keeps the frames of one clip's windows, a gzip file each. A file that cannot be read or written only costs time. */
final class FrameCache {
    /** Raise it when the same clip gives other frames. */
    private static final int VERSION = 1;

    private final Clips clips;
    private final Path folder;

    FrameCache(Path clip, Clips clips) {
        this.clips = clips;
        folder = CacheFolder.path()
                .resolve("frames")
                .resolve(Sha256.hex(VERSION + Sha256.ofFile(clip.toString()) + clips + FfmpegDecoder.isInstalled()));
    }

    private Path file(Clips.Span span) {
        return folder.resolve(span.startS() + "+" + span.durationS() + ".gz");
    }

    Optional<byte[][]> get(Clips.Span span) {
        byte[][] frames = new byte[clips.slots()][clips.square().bytes()];
        try (InputStream stored = Files.newInputStream(file(span));
                DataInputStream in = new DataInputStream(new GZIPInputStream(stored))) {
            for (byte[] frame : frames) {
                in.readFully(frame);
            }
            // Reading the end checks the checksum.
            return in.read() < 0 ? Optional.of(frames) : Optional.empty();
        } catch (IOException missingOrDamaged) {
            return Optional.empty();
        }
    }

    void put(Clips.Span span, byte[][] frames) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try {
            try (OutputStream out = new GZIPOutputStream(packed)) {
                for (byte[] frame : frames) {
                    out.write(frame);
                }
            }
            AtomicFiles.write(file(span), packed.toByteArray());
        } catch (IOException | BadInputException unwritable) {
            // The next run decodes the clip again.
        }
    }
}
