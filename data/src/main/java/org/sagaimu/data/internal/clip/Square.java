package org.sagaimu.data.internal.clip;

/**
 * How a frame becomes a square picture.
 *
 * @param size its side in pixels
 * @param cropped whether it shows the largest square in the frame's centre, or else the whole frame, stretched
 */
public record Square(int size, boolean cropped) {
    /** The whole frame, stretched. */
    public static Square stretched(int size) {
        return new Square(size, false);
    }

    /** The shorter side is resized and the centre is cropped, as VideoMAE's image processor does. */
    public static Square centreCrop(int size) {
        return new Square(size, true);
    }

    /** The length of a picture, which is {@code [red, green, blue][row][column]} in unsigned bytes. */
    public int bytes() {
        return 3 * size * size;
    }
}
