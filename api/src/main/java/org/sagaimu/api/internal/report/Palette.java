package org.sagaimu.api.internal.report;

import java.awt.Color;
import java.util.List;
import org.sagaimu.data.internal.wear.NonWear;

/** The colours of classes and series, the same in every figure. */
public final class Palette {
    /** Okabe and Ito's colours, which stay apart for colour-blind readers. */
    private static final int[] FIRST = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000, 0x999999};

    private static final float GOLDEN_SECTION = 0.618034f;

    private Palette() {}

    /** Further colours step round the hues, so that neighbours differ. */
    static int rgb(int index) {
        return index < FIRST.length
                ? FIRST[index]
                : Color.HSBtoRGB(index * GOLDEN_SECTION, 0.65f, index % 2 == 0 ? 0.85f : 0.6f) & 0xFFFFFF;
    }

    /** A colour as CSS writes it. */
    public static String css(int index) {
        return TextTable.format("#%06x", rgb(index));
    }

    /** The colour of one of a timeline's labels. Non-wear is a pale grey. */
    static String css(int index, List<String> labels) {
        return labels.get(index).equals(NonWear.LABEL) ? "#c8c8c8" : css(index);
    }
}
