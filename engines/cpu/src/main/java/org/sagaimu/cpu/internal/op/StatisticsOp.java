package org.sagaimu.cpu.internal.op;

import java.util.Arrays;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Logarithm;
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
    private final Matrix byTime;
    private final Matrix correlations;
    private final Matrix ones;
    private final Matrix squareSums;
    private final float[] sums;
    private final float[] zeros;
    private final int[] ranks;
    private int written;

    StatisticsOp(Matrix x, Matrix y, Workspace space) {
        this.x = x;
        this.y = y;
        kernels = space.kernels();
        z = space.scratch(0, x.rows(), x.columns());
        other = space.scratch(1, x.rows(), x.columns());
        byTime = space.scratch(2, x.columns(), x.rows());
        correlations = space.scratch(3, x.rows(), x.rows());
        squareSums = space.scratch(4, 1, x.rows());
        ones = Matrix.ofRow(new float[x.columns()]);
        Arrays.fill(ones.data(), 1);
        sums = new float[x.rows()];
        zeros = new float[x.rows()];
        ranks = StatisticsLayout.ranks(x.columns());
    }

    @Override
    public void forward() {
        int channels = x.rows();
        int steps = x.columns();
        standardise();
        kernels.transpose(x, byTime);
        kernels.sortColumns(byTime);
        written = 2 * channels;
        for (int rank : ranks) {
            System.arraycopy(byTime.data(), byTime.row(rank), y.data(), y.row(written), channels);
            written += channels;
        }
        other.clear();
        kernels.addTimes(z, z, other);
        writeMeanProducts(other, z);
        writeMeanProducts(other, other);
        for (int row = written - channels; row < written; row++) {
            y.set(row, 0, Logarithm.of(1 + y.get(row, 0)));
        }
        for (int lag : StatisticsLayout.LAGS) {
            other.clear();
            if (lag < steps) {
                z.copyBlock(0, lag, other, 0, 0, channels, steps - lag);
            }
            writeMeanProducts(z, other);
        }
        kernels.transpose(z, byTime);
        kernels.product(byTime, byTime, correlations);
        for (int first = 0; first < channels; first++) {
            for (int second = first + 1; second < channels; second++) {
                y.set(written++, 0, correlations.get(first, second) / steps);
            }
        }
    }

    /** Writes each channel's mean and log deviation, and {@code z}. */
    private void standardise() {
        int steps = x.columns();
        for (int channel = 0; channel < x.rows(); channel++) {
            double sum = 0;
            for (int t = 0; t < steps; t++) {
                sum += x.get(channel, t);
            }
            y.set(channel, 0, (float) (sum / steps));
            sums[channel] = -y.get(channel, 0);
        }
        kernels.fillRows(sums, other);
        kernels.add(x, other, z);
        other.clear();
        kernels.addTimes(z, z, other);
        // A product with ones adds the squares step by step, for all channels at once.
        kernels.transpose(other, byTime);
        squareSums.clear();
        kernels.addRowProduct(ones, 0, byTime, squareSums, 0);
        for (int channel = 0; channel < x.rows(); channel++) {
            float deviation = (float) Math.sqrt(squareSums.get(0, channel) / steps + StatisticsLayout.EPSILON);
            y.set(x.rows() + channel, 0, Logarithm.of(deviation));
            sums[channel] = 1 / deviation;
        }
        kernels.scaleRows(z, sums, zeros, z);
    }

    private void writeMeanProducts(Matrix a, Matrix b) {
        Arrays.fill(sums, 0);
        kernels.addRowDots(a, b, sums);
        for (float sum : sums) {
            y.set(written++, 0, sum / x.columns());
        }
    }
}
