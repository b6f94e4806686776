package org.sagaimu.data.internal.video;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import org.jcodec.api.FrameGrab;
import org.jcodec.api.JCodecException;
import org.jcodec.api.PictureWithMetadata;
import org.jcodec.common.io.NIOUtils;
import org.jcodec.common.io.SeekableByteChannel;
import org.jcodec.common.logging.Logger;
import org.jcodec.common.model.ColorSpace;
import org.jcodec.common.model.Picture;
import org.jcodec.scale.ColorUtil;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.table.SourceFile;

/** H.264 in MP4, through JCodec, which needs no native library. */
final class Decoding {
    static {
        // It would write to standard output, where results go.
        Logger.addSink(message -> {});
    }

    private Decoding() {}

    /** A frame's picture lasts for the call alone. */
    static void frames(SourceFile file, Consumer<PictureWithMetadata> sink) {
        // The decoder seeks, which a file in a zip cannot.
        try {
            Path copy = Files.createTempFile("saga-clip", ".mp4");
            try {
                try (OutputStream out = Files.newOutputStream(copy)) {
                    file.copyTo(out);
                }
                decode(file, copy, sink);
            } finally {
                Files.delete(copy);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void decode(SourceFile file, Path copy, Consumer<PictureWithMetadata> sink) throws IOException {
        try (SeekableByteChannel channel = NIOUtils.readableChannel(copy.toFile())) {
            FrameGrab grab =
                    decoded(file, () -> FrameGrab.createFrameGrab(channel)).orElseThrow();
            for (Optional<PictureWithMetadata> next = decoded(file, grab::getNativeFrameWithMetadata);
                    next.isPresent();
                    next = decoded(file, grab::getNativeFrameWithMetadata)) {
                sink.accept(next.get());
            }
        }
    }

    private interface Step<T> {
        @Nullable
        T run() throws IOException, JCodecException;
    }

    /** JCodec meets an unknown codec or a damaged stream with whatever exception comes first. */
    private static <T> Optional<T> decoded(SourceFile file, Step<T> step) {
        try {
            return Optional.ofNullable(step.run());
        } catch (IOException | JCodecException | RuntimeException e) {
            throw new BadInputException(
                    file.place(),
                    "it is damaged, or not H.264 in MP4 as Saga decodes it",
                    "Convert it: ffmpeg -i CLIP -an -vf scale=-2:224 -c:v libx264 -profile:v baseline -pix_fmt yuv420p NEW.mp4");
        }
    }

    /** {@code [red, green, blue][row][column]}: the whole picture upright, each value the mean of the pixels that it covers. */
    static byte[] scaled(PictureWithMetadata frame, int size) {
        Picture picture = frame.getPicture();
        Picture rgb = Picture.create(picture.getWidth(), picture.getHeight(), ColorSpace.RGB);
        ColorUtil.getTransform(picture.getColor(), ColorSpace.RGB).transform(picture, rgb);
        byte[] pixels = rgb.getPlaneData(0);
        byte[] scaled = new byte[3 * size * size];
        for (int i = 0; i < scaled.length; i++) {
            int top = i / size % size * picture.getCroppedHeight() / size;
            int bottom = Math.max(top + 1, (i / size % size + 1) * picture.getCroppedHeight() / size);
            int left = i % size * picture.getCroppedWidth() / size;
            int right = Math.max(left + 1, (i % size + 1) * picture.getCroppedWidth() / size);
            int sum = 0;
            for (int row = top; row < bottom; row++) {
                for (int column = left; column < right; column++) {
                    // JCodec's samples run from -128.
                    sum += pixels[3 * (row * rgb.getWidth() + column) + i / (size * size)] + 128;
                }
            }
            scaled[i] = (byte) (sum / ((bottom - top) * (right - left)));
        }
        // Phones store a portrait clip on its side, with the quarter turns that show it.
        for (int turn = 0; turn < frame.getOrientation().ordinal(); turn++) {
            scaled = turnedClockwise(scaled, size);
        }
        return scaled;
    }

    private static byte[] turnedClockwise(byte[] squares, int size) {
        byte[] turned = new byte[squares.length];
        for (int i = 0; i < turned.length; i++) {
            int row = i / size % size;
            int column = i % size;
            turned[i] = squares[i - i % (size * size) + (size - 1 - column) * size + row];
        }
        return turned;
    }
}
