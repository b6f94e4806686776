package org.sagaimu.pretrain.internal.task;

/**
 * Masking that hides motion and leaves posture. A hidden value becomes its channel's mean, since a zero in place of
 * gravity would look like a violent movement. The target is the distance from that mean, compressed by asinh.
 */
public final class MeanFillMasking {
    /** The name of the network's output that restores the motion. */
    public static final String OUTPUT = "motion";

    private static final double GAIN = 15;

    private MeanFillMasking() {}

    /** Replaces the hidden values of {@code window[channel][time]}, and writes their targets. */
    public static void hide(float[] window, int length, boolean[] hidden, float[] target) {
        for (int first = 0; first < window.length; first += length) {
            float sum = 0;
            for (int i = first; i < first + length; i++) {
                sum += window[i];
            }
            for (int i = first; i < first + length; i++) {
                if (hidden[i]) {
                    double motion = GAIN * (window[i] - sum / length);
                    target[i] = (float) Math.copySign(
                            Math.log(Math.abs(motion) + Math.sqrt(motion * motion + 1)) / 2, motion);
                    window[i] = sum / length;
                }
            }
        }
    }

    /** The sample that a target stands for, given the mean that {@link #hide} put in its place. */
    public static float restore(float target, float mean) {
        return (float) (mean + Math.sinh(2 * target) / GAIN);
    }
}
