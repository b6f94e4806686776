package org.sagaimu.cpu.internal.op;

import java.util.Arrays;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.StatisticsLayout;

/** {@link Layer.Statistics}. The sums run over {@code z[channel][time]}, the channels at zero mean and unit variance. */
final class StatisticsOp implements ForwardOp {
    private final Kernels kernels;
    private final Matrix x;
    private final Matrix y;
    private final Matrix z;
    private final Matrix other;
    private final Matrix zByTime;
    private final Matrix correlations;
    private final float[] sorted;
    private final float[] sums;
    private final int[] ranks;
    private int written;

    StatisticsOp(Matrix x, Matrix y, Workspace space) {
        this.x = x;
        this.y = y;
        kernels = space.kernels();
        z = space.scratch(0, x.rows(), x.columns());
        other = space.scratch(1, x.rows(), x.columns());
        zByTime = space.scratch(2, x.columns(), x.rows());
        correlations = space.scratch(3, x.rows(), x.rows());
        sorted = new float[x.columns()];
        sums = new float[x.rows()];
        ranks = StatisticsLayout.ranks(x.columns());
    }

    @Override
    public void forward() {
        int channels = x.rows();
        int steps = x.columns();
        for (int channel = 0; channel < channels; channel++) {
            standardise(channel);
            System.arraycopy(x.data(), x.row(channel), sorted, 0, steps);
            Arrays.sort(sorted);
            for (int i = 0; i < ranks.length; i++) {
                y.set((2 + i) * channels + channel, 0, sorted[ranks[i]]);
            }
        }
        written = (2 + ranks.length) * channels;
        other.clear();
        kernels.addTimes(z, z, other);
        writeMeanProducts(other, z);
        writeMeanProducts(other, other);
        for (int row = written - channels; row < written; row++) {
            y.set(row, 0, (float) Math.log(1 + y.get(row, 0)));
        }
        for (int lag : StatisticsLayout.LAGS) {
            other.clear();
            if (lag < steps) {
                z.copyBlock(0, lag, other, 0, 0, channels, steps - lag);
            }
            writeMeanProducts(z, other);
        }
        kernels.transpose(z, zByTime);
        kernels.product(zByTime, zByTime, correlations);
        for (int first = 0; first < channels; first++) {
            for (int second = first + 1; second < channels; second++) {
                y.set(written++, 0, correlations.get(first, second) / steps);
            }
        }
    }

    /** Writes the channel's mean and log deviation, and its row of {@code z}. */
    private void standardise(int channel) {
        int steps = x.columns();
        double sum = 0;
        for (int t = 0; t < steps; t++) {
            sum += x.get(channel, t);
        }
        float mean = (float) (sum / steps);
        float squares = 0;
        for (int t = 0; t < steps; t++) {
            squares += (x.get(channel, t) - mean) * (x.get(channel, t) - mean);
        }
        float deviation = (float) Math.sqrt(squares / steps + StatisticsLayout.EPSILON);
        float inverse = 1 / deviation;
        for (int t = 0; t < steps; t++) {
            z.set(channel, t, (x.get(channel, t) - mean) * inverse);
        }
        y.set(channel, 0, mean);
        y.set(x.rows() + channel, 0, (float) Math.log(deviation));
    }

    private void writeMeanProducts(Matrix a, Matrix b) {
        Arrays.fill(sums, 0);
        kernels.addRowDots(a, b, sums);
        for (float sum : sums) {
            y.set(written++, 0, sum / x.columns());
        }
    }
}
