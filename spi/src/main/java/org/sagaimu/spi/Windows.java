package org.sagaimu.spi;

import java.util.Random;

/** The unlabelled windows that pretraining may see, numbered from 0 by recording and then by time. Thread-safe. */
public interface Windows {
    /**
     * Returns the number of windows.
     *
     * @return at least 1
     */
    int size();

    /**
     * Returns the number of channels in each window.
     *
     * @return three for each sensor
     */
    int channels();

    /**
     * Returns the length of each window.
     *
     * @return the samples in each channel
     */
    int length();

    /**
     * Returns the sampling rate.
     *
     * @return samples a second
     */
    double rateHz();

    /**
     * Returns the time from the start of one window to the start of the next.
     *
     * @return seconds; less than a window lasts if windows overlap
     */
    default double strideS() {
        return length() / rateHz();
    }

    /**
     * Copies a window as it was recorded.
     *
     * @param window its number
     * @param into receives {@code channels() * length()} values
     */
    void copy(int window, float[] into);

    /**
     * Copies a window with the random shift, change of speed and rotation that the settings under {@code
     * pretrain.augmentation} ask for.
     *
     * @param window its number
     * @param random decides the augmentation
     * @param into receives {@code channels() * length()} values
     */
    void augment(int window, Random random, float[] into);

    /**
     * Tells whether two windows lie in one recording with no gap between them.
     *
     * @param window the number of one
     * @param other the number of the other
     * @return true if the recording runs unbroken from one to the other
     */
    boolean contiguous(int window, int other);

    /**
     * Tells who wore the device. The recording stands in where the user is unknown, or is the label to be learned.
     *
     * @param window its number
     * @return a number that is equal for the windows of one wearer, and not negative
     */
    int wearer(int window);

    /**
     * Tells which windows differ only in what the wearer does: those of one {@linkplain #wearer wearer} and one placement.
     * Short recordings of unknown users count as one wearer, since each probably holds one activity.
     *
     * @param window its number
     * @return a number that is equal within a group, and not negative
     */
    default int group(int window) {
        return wearer(window);
    }
}
