package org.sagaimu.data.internal.wear;

/**
 * The settings under {@code wear}.
 *
 * @param stillG a block of ten seconds is still if every axis of acceleration has a smaller standard deviation
 * @param nonWearMinutes a device that is still for this long is not worn; zero for never
 * @param calibrate whether the accelerometer is calibrated to gravity
 */
public record WearOptions(double stillG, double nonWearMinutes, boolean calibrate) {
    public WearOptions {
        if (!(stillG > 0 && stillG < 1 && nonWearMinutes >= 0)) {
            throw new IllegalArgumentException("still_g is above 0 and below 1, and the minutes are 0 or more");
        }
    }
}
