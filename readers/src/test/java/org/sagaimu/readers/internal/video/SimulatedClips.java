package org.sagaimu.readers.internal.video;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.IntBinaryOperator;
import org.jcodec.api.SequenceEncoder;
import org.jcodec.common.model.ColorSpace;
import org.jcodec.common.model.Picture;

/** Writes grey H.264 clips of 32 by 32 pixels at 10 frames a second, for the tests of several modules. */
public final class SimulatedClips {
    private SimulatedClips() {}

    /** The {@code brightness}, from 0 to 255, is of a frame and a column. */
    public static void write(Path file, int frames, IntBinaryOperator brightness) throws IOException {
        SequenceEncoder encoder = SequenceEncoder.createSequenceEncoder(file.toFile(), 10);
        for (int frame = 0; frame < frames; frame++) {
            Picture picture = Picture.create(32, 32, ColorSpace.RGB);
            // The encoder writes the values as they are, where decoders expect the range from 16 to 235.
            for (int i = 0; i < 3 * 32 * 32; i++) {
                picture.getPlaneData(0)[i] = (byte) (16 + brightness.applyAsInt(frame, i / 3 % 32) * 219 / 255 - 128);
            }
            encoder.encodeNativeFrame(picture);
        }
        encoder.finish();
    }
}
