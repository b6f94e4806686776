package org.sagaimu.pretrain.internal.task;

import java.util.Arrays;
import org.sagaimu.masking.internal.SpectralTarget;
import org.sagaimu.nn.internal.block.GraphTensor;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.spi.PretextTask;
import org.sagaimu.spi.Tensor;
import org.sagaimu.spi.Windows;

/**
 * The masks together with two losses on the pooled embedding. The contrastive loss pairs a masked window with an unmasked
 * one from nearby in the same recording. The spectrum loss asks both for the {@link SpectralTarget} of what was recorded.
 *
 * @param contrast the weight of the contrastive loss, on the scale of the masks' weights
 * @param spectrum the weight of the spectrum loss, on the same scale
 * @param reachS how many seconds before or after its anchor a positive in the same segment may lie
 */
public record SagaTask(MaskedReconstruction masked, double contrast, double spectrum, double reachS)
        implements PretextTask {
    /** The name of the contrastive loss's weight. */
    public static final String CONTRAST = "contrast";

    /** The name of the spectrum loss's weight. */
    public static final String SPECTRUM = "spectrum";

    /** Stored backbones know the spectrum's output and layer by this name. */
    private static final String SPECTRAL_OUTPUT = "profile";

    private static final double TEMPERATURE = 0.1;

    // With these, equal weights are a good balance, and so the centre of a search is.
    private static final double CONTRAST_SCALE = 8;
    private static final double SPECTRUM_SCALE = 20;

    @Override
    public String name() {
        return masked.name();
    }

    @Override
    public int views() {
        return contrast > 0 ? 2 : 1;
    }

    @Override
    public Examples build(Builder network, Windows windows) {
        double masks = Weighted.total(masked.masks());
        double total = masks + contrast + spectrum;
        Tensor embedding = network.encode(network.input());
        Tensor moments = embedding.mean().concat(embedding.deviation());
        Tensor bands = GraphTensor.of(GraphTensor.node(moments))
                .linear(SPECTRAL_OUTPUT, SpectralTarget.size(windows.channels()));
        // The engine averages over the views, of which only the first is masked.
        network.squaredError(Outputs.RECONSTRUCTION, network.decode(embedding), views() * masks / total);
        network.squaredError(SPECTRAL_OUTPUT, bands, SPECTRUM_SCALE * spectrum / total);
        network.contrastive(
                Projector.OUTPUT, Projector.of(moments, 128, 64), TEMPERATURE, CONTRAST_SCALE * contrast / total);
        Examples maskedExamples = masked.examples(windows);
        ThreadLocal<SpectralTarget> spectra = ThreadLocal.withInitial(() -> new SpectralTarget(windows.length()));
        return (window, view, example) -> {
            float[] recorded = example.target(Outputs.RECONSTRUCTION);
            if (view == 0 && masks > 0) {
                maskedExamples.fill(window, view, example);
            } else {
                windows.augment(
                        view == 0 ? window : Positives.nearby(windows, window, reachS, example.random()),
                        example.random(),
                        recorded);
                System.arraycopy(recorded, 0, example.input(0), 0, recorded.length);
                Arrays.fill(example.weights(Outputs.RECONSTRUCTION), 0);
            }
            spectra.get().write(recorded, example.target(SPECTRAL_OUTPUT));
        };
    }
}
