package org.sagaimu.data.internal;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Finds the channels that are absent or stuck: those that stay constant while the device's other channels move, and the
 * devices that read nothing but zeros. A coarse sensor at rest is constant too, and is not counted.
 */
public final class DeadChannels {
    /** Resampling leaves a constant with a ripple far below this, and a working sensor's noise is above it. */
    private static final float CONSTANT_RANGE = 1e-5f;

    /** In g or rad/s. */
    private static final float MOVING_RANGE = 0.3f;

    private final Windowing windowing;

    /** By channel, the windows of its present constant run, and whether the device has moved in that run. */
    private final int[] constantFor;

    private final boolean[] moved;
    private final long[] dead;
    private long windows;

    public DeadChannels(Windowing windowing) {
        this.windowing = windowing;
        dead = new long[windowing.channels().size()];
        constantFor = new int[dead.length];
        moved = new boolean[dead.length];
    }

    /** Takes the next window, {@code [channel][time]}. Returns whether it shows a channel to be dead that was not before. */
    public boolean add(float[] window) {
        windows++;
        boolean found = false;
        int perDevice = dead.length / windowing.devices();
        for (int channel = 0; channel < dead.length; channel++) {
            if (varies(window, channel, CONSTANT_RANGE)) {
                constantFor[channel] = 0;
                moved[channel] = false;
            } else {
                constantFor[channel]++;
                moved[channel] = moved[channel] || movesOrIsAbsent(window, channel / perDevice * perDevice, perDevice);
                if (moved[channel]) {
                    found |= dead[channel] == 0;
                    dead[channel] += constantFor[channel];
                    constantFor[channel] = 0;
                }
            }
        }
        return found;
    }

    private boolean movesOrIsAbsent(float[] window, int first, int channels) {
        boolean zeros = true;
        for (int channel = first; channel < first + channels; channel++) {
            if (varies(window, channel, MOVING_RANGE)) {
                return true;
            }
            zeros &= window[channel * windowing.length()] == 0 && !varies(window, channel, 0);
        }
        return zeros;
    }

    private boolean varies(float[] window, int channel, float range) {
        int first = channel * windowing.length();
        for (int at = first + 1; at < first + windowing.length(); at++) {
            if (Math.abs(window[at] - window[first]) > range) {
                return true;
            }
        }
        return false;
    }

    /** The share of the windows in which each was dead, by name. Axes that were equally dead are named as their sensor. */
    public Map<String, Double> shares() {
        Map<String, Double> shares = new LinkedHashMap<>();
        int sensors = windowing.sensors().size();
        for (int channel = 0; channel < dead.length; channel++) {
            int source = channel / Sensor.AXES;
            boolean whole = Arrays.stream(dead, source * Sensor.AXES, (source + 1) * Sensor.AXES)
                            .distinct()
                            .count()
                    == 1;
            if (dead[channel] > 0) {
                shares.put(
                        whole
                                ? windowing.name(
                                        source / sensors, windowing.sensors().get(source % sensors))
                                : windowing.channels().get(channel),
                        (double) dead[channel] / windows);
            }
        }
        return shares;
    }
}
