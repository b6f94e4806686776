package org.sagaimu.spi;

/** A read-only window of samples. */
public interface Window {
    /**
     * Returns the number of channels.
     *
     * @return three for each sensor
     */
    int channels();

    /**
     * Returns the length of the window.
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
     * Returns one sample.
     *
     * @param channel from 0 to below {@link #channels()}
     * @param time from 0 to below {@link #length()}
     * @return its value
     */
    float value(int channel, int time);
}
