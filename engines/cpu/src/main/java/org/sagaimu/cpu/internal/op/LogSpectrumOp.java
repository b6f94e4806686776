package org.sagaimu.cpu.internal.op;

import java.util.List;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Fourier;
import org.sagaimu.nn.internal.graph.Layer;

/** The Fourier transform as one product, {@code waves[channel][bin, cosine or sine]}, whose squares make the bands. */
final class LogSpectrumOp implements ForwardOp {
    private final Layer.LogSpectrum layer;
    private final Kernels kernels;
    private final Value x;
    private final Value y;
    private final Matrix basis;
    private final Matrix xByTime;
    private final Matrix waves;

    LogSpectrumOp(Layer.LogSpectrum layer, Value x, Value y, Workspace space) {
        this.layer = layer;
        this.x = x;
        this.y = y;
        kernels = space.kernels();
        basis = space.shared(List.of(layer, x.steps()), () -> {
            Matrix fourier = space.kernels().allocate(x.steps(), 2 * layer.width() * layer.bands());
            fourier.copyFrom(Fourier.basis(layer, x.steps()), 0);
            return fourier;
        });
        xByTime = space.scratch(0, x.steps(), x.features());
        waves = space.scratch(1, x.features(), basis.columns());
    }

    @Override
    public void forward() {
        kernels.transpose(x.data(), xByTime);
        kernels.product(xByTime, basis, waves);
        int bands = layer.bands();
        Matrix levels = y.data();
        for (int group = 0, row = 0; row < y.features(); group++) {
            for (int band = 0; band < bands; band++, row++) {
                levels.set(row, 0, power(group, band) + (float) Layer.LogSpectrum.FLOOR);
            }
        }
        kernels.log(levels.data(), levels.offset(), levels.rows());
        for (int first = 0; layer.relative() && first < y.features(); first += bands) {
            float sum = 0;
            for (int band = 0; band < bands; band++) {
                sum += levels.get(first + band, 0);
            }
            for (int band = 0; band < bands; band++) {
                levels.add(first + band, 0, -sum / bands);
            }
        }
    }

    private float power(int group, int band) {
        float power = 0;
        for (int channel = group * layer.group(); channel < (group + 1) * layer.group(); channel++) {
            for (int wave = 2 * band * layer.width(); wave < 2 * (band + 1) * layer.width(); wave++) {
                power += waves.get(channel, wave) * waves.get(channel, wave);
            }
        }
        return power;
    }
}
