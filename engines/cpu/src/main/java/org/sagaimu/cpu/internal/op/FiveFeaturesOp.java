package org.sagaimu.cpu.internal.op;

import org.sagaimu.cpu.internal.kernel.Matrix;

/** {@code y[mean, variance, range, minimum, maximum][channel]}. */
record FiveFeaturesOp(Matrix x, Matrix y) implements ForwardOp {
    @Override
    public void forward() {
        int channels = x.rows();
        for (int channel = 0; channel < channels; channel++) {
            float sum = 0;
            float least = Float.POSITIVE_INFINITY;
            float most = Float.NEGATIVE_INFINITY;
            for (int t = 0; t < x.columns(); t++) {
                sum += x.get(channel, t);
                least = Math.min(least, x.get(channel, t));
                most = Math.max(most, x.get(channel, t));
            }
            float mean = sum / x.columns();
            float squares = 0;
            for (int t = 0; t < x.columns(); t++) {
                squares += (x.get(channel, t) - mean) * (x.get(channel, t) - mean);
            }
            y.set(channel, 0, mean);
            y.set(channels + channel, 0, squares / x.columns());
            y.set(2 * channels + channel, 0, most - least);
            y.set(3 * channels + channel, 0, least);
            y.set(4 * channels + channel, 0, most);
        }
    }
}
