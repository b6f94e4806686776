package org.sagaimu.masking.internal;

import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.sagaimu.core.internal.ThreadBuffer;
import org.sagaimu.data.internal.Sensor;

/** The eight distortions that TPN learns to recognise (Saeed, Ozcelebi and Lukkien 2019). */
public enum Transformation {
    NOISE,
    SCALING,
    ROTATION,
    NEGATION,
    TIME_REVERSAL,
    SEGMENT_SHUFFLE,
    TIME_WARP,
    CHANNEL_SHUFFLE;

    private static final double NOISE_DEVIATION = 0.05;
    private static final double SCALE_DEVIATION = 0.2;
    private static final int SEGMENTS = 4;
    private static final ThreadBuffer<float[]> ORIGINAL = new ThreadBuffer<>(float[]::new);

    /** Distorts a window, {@code [channel][time]}, in place. */
    public void apply(float[] window, int length, Random random) {
        switch (this) {
            case NOISE -> {
                for (int i = 0; i < window.length; i++) {
                    window[i] += (float) (NOISE_DEVIATION * random.nextGaussian());
                }
            }
            case SCALING -> {
                for (int first = 0; first < window.length; first += length) {
                    scale(window, first, first + length, 1 + SCALE_DEVIATION * random.nextGaussian());
                }
            }
            case ROTATION -> Rotation.apply(window, 0, window.length, length, 180, random);
            case NEGATION -> scale(window, 0, window.length, -1);
            case TIME_REVERSAL -> retime(window, length, t -> length - 1 - t);
            case SEGMENT_SHUFFLE -> {
                int size = length / SEGMENTS;
                int[] order = otherOrder(SEGMENTS, random);
                retime(window, length, t -> t / size < SEGMENTS ? order[t / size] * size + t % size : t);
            }
            case TIME_WARP -> {
                // The speed swings by up to a half, and both ends stay where they are.
                double waves = (2 + random.nextInt(3)) * Math.PI / (length - 1);
                double depth = (random.nextBoolean() ? 1 : -1) * (0.25 + 0.25 * random.nextDouble());
                retime(window, length, t -> t + depth * Math.sin(waves * t) / waves);
            }
            case CHANNEL_SHUFFLE -> {
                float[] original = window.clone();
                int[] order = otherOrder(window.length / length, random);
                for (int channel = 0; channel < order.length; channel++) {
                    System.arraycopy(original, order[channel] * length, window, channel * length, length);
                }
            }
        }
    }

    private static void scale(float[] window, int from, int to, double factor) {
        for (int i = from; i < to; i++) {
            window[i] *= (float) factor;
        }
    }

    private static void retime(float[] window, int length, IntToDoubleFunction source) {
        float[] times = new float[length];
        for (int t = 0; t < length; t++) {
            times[t] = (float) source.applyAsDouble(t);
        }
        retime(window, times);
    }

    /** Replaces each step by the linear interpolation at its time. */
    static void retime(float[] window, float[] times) {
        int length = times.length;
        float[] original = ORIGINAL.get(window.length);
        System.arraycopy(window, 0, original, 0, window.length);
        for (int t = 0; t < length; t++) {
            int before = Math.min((int) times[t], length - 2);
            float after = times[t] - before;
            // Every sensor has three axes.
            for (int x = 0; x < window.length; x += Sensor.AXES * length) {
                int y = x + length;
                int z = y + length;
                window[x + t] = (1 - after) * original[x + before] + after * original[x + before + 1];
                window[y + t] = (1 - after) * original[y + before] + after * original[y + before + 1];
                window[z + t] = (1 - after) * original[z + before] + after * original[z + before + 1];
            }
        }
    }

    /** Sattolo's shuffle, which never gives back the original order. */
    private static int[] otherOrder(int size, Random random) {
        int[] order = new int[size];
        for (int i = 1; i < size; i++) {
            int other = random.nextInt(i);
            order[i] = order[other];
            order[other] = i;
        }
        return order;
    }
}
