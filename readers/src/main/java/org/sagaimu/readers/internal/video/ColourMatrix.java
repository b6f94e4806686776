package org.sagaimu.readers.internal.video;

import org.jcodec.codecs.h264.io.model.VUIParameters;
import org.jspecify.annotations.Nullable;

/** Converts a pixel's luma and chroma to red, green and blue, in fixed point. */
final class ColourMatrix {
    private static final int FRACTION_BITS = 8;
    private static final int BT_709 = 1;
    private static final int BT_2020 = 9;

    private final int black;

    /** {@code [red, green, blue][Y, Cb, Cr]}. */
    private final int[][] factors;

    /** The weights of red and blue are their shares of the luma. */
    private ColourMatrix(double red, double blue, boolean fullRange) {
        double green = 1 - red - blue;
        int luma = fixed(fullRange ? 1 : 255.0 / 219);
        double chroma = 2 * (fullRange ? 1 : 255.0 / 224);
        double cb = chroma * (1 - blue);
        double cr = chroma * (1 - red);
        black = fullRange ? 0 : 16;
        factors = new int[][] {
            {luma, 0, fixed(cr)}, {luma, fixed(-cb * blue / green), fixed(-cr * red / green)}, {luma, fixed(cb), 0}
        };
    }

    /** The matrix that an H.264 stream declares. One that declares none gets BT.601, as in ffmpeg. */
    static ColourMatrix of(@Nullable VUIParameters declared) {
        boolean fullRange = declared != null && declared.videoFullRangeFlag;
        return switch (declared == null ? 0 : declared.matrixCoefficients) {
            case BT_709 -> new ColourMatrix(0.2126, 0.0722, fullRange);
            case BT_2020 -> new ColourMatrix(0.2627, 0.0593, fullRange);
            default -> new ColourMatrix(0.299, 0.114, fullRange);
        };
    }

    private static int fixed(double value) {
        return (int) Math.round(Math.scalb(value, FRACTION_BITS));
    }

    /** Red, green or blue from 0 to 255, for JCodec's samples, which run from -128. */
    int value(int colour, byte y, byte cb, byte cr) {
        int[] row = factors[colour];
        int sum = row[0] * (y + 128 - black) + row[1] * cb + row[2] * cr;
        return Math.max(0, Math.min(255, (sum + (1 << (FRACTION_BITS - 1))) >> FRACTION_BITS));
    }
}
