package org.sagaimu.cpu.internal.op;

import java.util.Arrays;
import java.util.List;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Fourier;
import org.sagaimu.nn.internal.graph.Layer;

/**
 * The Fourier transform as two products, whose squares make the bands. The cosines see only the even part of a window and the sines
 * only the odd part, so each product runs over half of the steps.
 */
final class LogSpectrumOp implements ForwardOp {
    private final Layer.LogSpectrum layer;
    private final Kernels kernels;
    private final Value x;
    private final Matrix y;
    private final Matrix cosines;
    private final Matrix sines;
    private final Matrix members;
    private final Matrix byTime;
    private final Matrix firstHalf;
    private final Matrix lastHalfReversed;
    private final Matrix folded;
    private final Matrix foldedPairs;
    private final Matrix waves;
    private final Matrix byBin;
    private final Matrix byBand;

    LogSpectrumOp(Layer.LogSpectrum layer, Value x, Value y, Workspace space) {
        this.layer = layer;
        this.x = x;
        this.y = y.data();
        kernels = space.kernels();
        int steps = x.steps();
        int half = steps / 2 + 1;
        int bins = layer.width() * layer.bands();
        cosines = space.shared(List.of(layer, steps, "cosines"), () -> basis(half, bins, 0));
        sines = space.shared(List.of(layer, steps, "sines"), () -> basis(half, bins, 1));
        members = kernels.allocate(bins, layer.bands());
        for (int bin = 0; bin < bins; bin++) {
            members.set(bin, bin / layer.width(), 1);
        }
        byTime = space.scratch(0, steps, x.features());
        firstHalf = byTime.sliceRows(0, half);
        // The first step, and the middle one of an even number, have no partner.
        lastHalfReversed = byTime.everyNthRow(steps - 1, -1, (steps - 1) / 2);
        folded = space.scratch(1, half, x.features());
        foldedPairs = folded.sliceRows(1, (steps - 1) / 2);
        waves = space.scratch(2, x.features(), bins);
        byBin = space.scratch(3, x.features(), bins);
        byBand = space.scratch(4, x.features(), layer.bands());
    }

    private Matrix basis(int half, int bins, int part) {
        Matrix basis = kernels.allocate(half, bins);
        float[] both = Fourier.basis(layer, x.steps());
        for (int t = 0; t < half; t++) {
            Matrix.copyRun(both, 2 * t * bins + part, 2, basis.data(), basis.row(t), 1, bins);
        }
        return basis;
    }

    @Override
    public void forward() {
        kernels.transpose(x.data(), byTime);
        firstHalf.copyAllTo(folded);
        kernels.addRows(lastHalfReversed, foldedPairs);
        byBin.clear();
        addSquares(cosines);
        kernels.addScaled(firstHalf, -2, folded);
        addSquares(sines);
        kernels.productOfRows(byBin, members, byBand);
        writeLevels();
    }

    private void addSquares(Matrix basis) {
        kernels.product(folded, basis, waves);
        kernels.addTimes(waves, waves, byBin);
    }

    private void writeLevels() {
        int bands = layer.bands();
        Arrays.fill(y.data(), y.offset(), y.row(y.rows()), (float) Layer.LogSpectrum.FLOOR);
        for (int channel = 0; channel < x.features(); channel++) {
            kernels.addRun(
                    byBand.data(), byBand.row(channel), 1, y.data(), y.row(channel / layer.group() * bands), 1, bands);
        }
        kernels.log(y.data(), y.offset(), y.rows());
        for (int first = 0; layer.relative() && first < y.rows(); first += bands) {
            float sum = 0;
            for (int band = 0; band < bands; band++) {
                sum += y.get(first + band, 0);
            }
            for (int band = 0; band < bands; band++) {
                y.add(first + band, 0, -sum / bands);
            }
        }
    }
}
