package org.sagaimu.pretrain.internal.task;

import java.util.List;
import java.util.Random;
import org.sagaimu.masking.internal.ArrayWindow;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.spi.Mask;
import org.sagaimu.spi.PretextTask;
import org.sagaimu.spi.Windows;

/**
 * The Saga paper's objective (its equation 7): the weighted mean of each mask's squared error on the hidden values.
 *
 * @param coverage the least share of a window that each mask should hide
 */
public record MaskedReconstruction(List<Weighted<Mask>> masks, MaskSampling sampling, double coverage)
        implements PretextTask {
    /** The objective's name in the settings. */
    public static final String NAME = "masks";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public int views() {
        return sampling == MaskSampling.ALL ? masks.size() : 1;
    }

    @Override
    public Examples build(Builder network, Windows windows) {
        network.squaredError(Outputs.RECONSTRUCTION, network.decode(network.encode(network.input())), 1);
        return examples(windows);
    }

    /** Fills the first input, and the target and weights of the reconstruction. */
    Examples examples(Windows windows) {
        double total = Weighted.total(masks);
        return (window, view, example) -> {
            Weighted<Mask> mask = sampling == MaskSampling.ALL ? masks.get(view) : draw(example.random(), total);
            // The engine averages over views, so each view's share is scaled back up.
            double share = sampling == MaskSampling.ALL ? mask.weight() / total * masks.size() : 1;
            float[] values = example.target(Outputs.RECONSTRUCTION);
            windows.augment(window, example.random(), values);
            boolean[] hidden = new boolean[values.length];
            mask.component()
                    .hide(
                            new ArrayWindow(values, windows.length(), windows.rateHz()),
                            coverage,
                            example.random(),
                            hidden);
            int count = 0;
            for (boolean one : hidden) {
                count += one ? 1 : 0;
            }
            float weight = (float) (share / count);
            float[] input = example.input(0);
            float[] weights = example.weights(Outputs.RECONSTRUCTION);
            for (int i = 0; i < values.length; i++) {
                input[i] = hidden[i] ? 0 : values[i];
                weights[i] = hidden[i] ? weight : 0;
            }
        };
    }

    private Weighted<Mask> draw(Random random, double total) {
        double left = random.nextDouble();
        for (Weighted<Mask> mask : masks) {
            left -= mask.weight() / total;
            if (left < 0) {
                return mask;
            }
        }
        return masks.get(masks.size() - 1);
    }
}
