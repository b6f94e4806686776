package org.sagaimu.cpu.internal.op;

import java.util.Arrays;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.cpu.internal.kernel.Operand;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.StatisticsLayout;

/** {@link Layer.Statistics}. The sums run over {@code z[channel][time]}, the channels at zero mean and unit variance. */
final class StatisticsOp implements ForwardOp {
    private final Kernels kernels;
    private final Matrix x;
    private final Matrix y;
    private final Matrix z;
    private final Matrix other;
    private final Operand zOperand;
    /** The channels as columns: as they are, then sorted, and later those of {@code z}. */
    private final Matrix byTime;

    private final Matrix correlations;
    private final double[] totals;
    private final float[] means;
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
        zOperand = Operand.of(z);
        byTime = space.scratch(2, x.columns(), x.rows());
        correlations = space.scratch(3, x.rows(), x.rows());
        totals = new double[x.rows()];
        means = new float[x.rows()];
        zeros = new float[x.rows()];
        sums = new float[x.rows()];
        ranks = StatisticsLayout.ranks(x.columns());
    }

    @Override
    public void forward() {
        int channels = x.rows();
        int steps = x.columns();
        kernels.transpose(x, byTime);
        standardise();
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
            y.set(row, 0, (float) Math.log(1 + y.get(row, 0)));
        }
        for (int lag : StatisticsLayout.LAGS) {
            other.clear();
            if (lag < steps) {
                z.copyBlock(0, lag, other, 0, 0, channels, steps - lag);
            }
            writeMeanProducts(z, other);
        }
        kernels.transpose(z, byTime);
        kernels.product(zOperand, byTime, correlations);
        for (int first = 0; first < channels; first++) {
            for (int second = first + 1; second < channels; second++) {
                y.set(written++, 0, correlations.get(first, second) / steps);
            }
        }
    }

    /** Writes each channel's mean and log deviation, and {@code z}. A step at a time, so that the sums overlap. */
    private void standardise() {
        int steps = x.columns();
        float[] values = byTime.data();
        Arrays.fill(totals, 0);
        for (int t = 0; t < steps; t++) {
            for (int channel = 0, row = byTime.row(t); channel < totals.length; channel++) {
                totals[channel] += values[row + channel];
            }
        }
        for (int channel = 0; channel < totals.length; channel++) {
            y.set(channel, 0, (float) (totals[channel] / steps));
            means[channel] = -y.get(channel, 0);
        }
        kernels.fillRows(means, other);
        kernels.add(x, other, z);
        Arrays.fill(sums, 0);
        for (int t = 0; t < steps; t++) {
            for (int channel = 0, row = byTime.row(t); channel < sums.length; channel++) {
                float centred = values[row + channel] + means[channel];
                sums[channel] += centred * centred;
            }
        }
        for (int channel = 0; channel < sums.length; channel++) {
            float deviation = (float) Math.sqrt(sums[channel] / steps + StatisticsLayout.EPSILON);
            y.set(x.rows() + channel, 0, (float) Math.log(deviation));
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
