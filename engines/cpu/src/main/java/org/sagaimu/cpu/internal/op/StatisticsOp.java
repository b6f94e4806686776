package org.sagaimu.cpu.internal.op;

import java.util.Arrays;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.StatisticsLayout;

/** {@link Layer.Statistics}. Its vectors run along the channels: the sums are over {@code z[time][channel]}, at zero mean and unit variance. */
final class StatisticsOp implements ForwardOp {
    private final Kernels kernels;
    private final Matrix x;
    private final Matrix y;
    private final Matrix centred;
    private final Matrix z;
    private final Matrix other;
    private final Matrix[] lagged;
    private final Matrix correlations;
    private final Matrix sums;
    private final float[] factors;
    private final float[] shifts;
    private final int[] ranks;
    private int written;

    StatisticsOp(Matrix x, Matrix y, Workspace space) {
        this.x = x;
        this.y = y;
        kernels = space.kernels();
        int steps = x.columns();
        centred = space.scratch(0, x.rows(), steps);
        z = space.scratch(1, steps, x.rows());
        other = space.scratch(2, steps, x.rows());
        lagged = StatisticsLayout.LAGS.stream()
                .map(lag -> z.sliceRows(Math.min(lag, steps), Math.max(0, steps - lag)))
                .toArray(Matrix[]::new);
        correlations = space.scratch(3, x.rows(), x.rows());
        sums = space.scratch(4, 1, x.rows());
        factors = new float[x.rows()];
        shifts = new float[x.rows()];
        ranks = StatisticsLayout.ranks(steps);
    }

    @Override
    public void forward() {
        int channels = x.rows();
        written = 0;
        standardise();
        kernels.transpose(x, other);
        kernels.selectInColumns(other, ranks);
        for (int rank : ranks) {
            write(other, rank);
        }
        other.clear();
        kernels.addTimes(z, z, other);
        meanProducts(other, z);
        write(sums, 0);
        meanProducts(other, other);
        for (int channel = 0; channel < channels; channel++) {
            sums.add(0, channel, 1);
        }
        writeLogarithms();
        for (Matrix later : lagged) {
            meanProducts(later, z);
            write(sums, 0);
        }
        kernels.product(z, z, correlations);
        for (int first = 0; first < channels; first++) {
            for (int second = first + 1; second < channels; second++) {
                y.set(written++, 0, correlations.get(first, second) / x.columns());
            }
        }
    }

    /** Writes each channel's mean and log deviation, and {@code z}. */
    private void standardise() {
        int steps = x.columns();
        Arrays.fill(shifts, 0);
        kernels.addRowSums(x, shifts);
        for (int channel = 0; channel < x.rows(); channel++) {
            y.set(written++, 0, shifts[channel] / steps);
            shifts[channel] /= -steps;
        }
        Arrays.fill(factors, 1);
        kernels.scaleRows(x, factors, shifts, centred);
        Arrays.fill(factors, 0);
        kernels.addRowDots(centred, centred, factors);
        for (int channel = 0; channel < x.rows(); channel++) {
            float deviation = (float) Math.sqrt(factors[channel] / steps + StatisticsLayout.EPSILON);
            sums.set(0, channel, deviation);
            factors[channel] = 1 / deviation;
        }
        writeLogarithms();
        Arrays.fill(shifts, 0);
        kernels.scaleRows(centred, factors, shifts, centred);
        kernels.transpose(centred, z);
    }

    /** Sets {@code sums} to the columns' dot products over the rows of {@code a}, divided by the window's length. */
    private void meanProducts(Matrix a, Matrix b) {
        kernels.columnDots(a, b, 1f / x.columns(), sums);
    }

    private void writeLogarithms() {
        kernels.log(sums.data(), sums.offset(), sums.columns());
        write(sums, 0);
    }

    private void write(Matrix byChannel, int row) {
        System.arraycopy(byChannel.data(), byChannel.row(row), y.data(), y.row(written), x.rows());
        written += x.rows();
    }
}
