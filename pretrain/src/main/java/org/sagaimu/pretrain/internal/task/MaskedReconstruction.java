package org.sagaimu.pretrain.internal.task;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.sagaimu.core.internal.ThreadBuffer;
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

    private static final ThreadBuffer<boolean[]> HIDDEN = new ThreadBuffer<>(boolean[]::new);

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
            boolean[] hidden = hide(mask.component(), values, windows, example.random());
            weigh(hidden, share, example.weights(Outputs.RECONSTRUCTION));
            float[] input = example.input(0);
            for (int i = 0; i < values.length; i++) {
                input[i] = hidden[i] ? 0 : values[i];
            }
        };
    }

    /** Draws one of the masks by weight and returns what it hides, until this thread draws again. The {@code weights} average over those values. */
    boolean[] drawMask(float[] values, Windows windows, Random random, float[] weights) {
        boolean[] hidden = hide(draw(random, Weighted.total(masks)).component(), values, windows, random);
        weigh(hidden, 1, weights);
        return hidden;
    }

    private boolean[] hide(Mask mask, float[] values, Windows windows, Random random) {
        boolean[] hidden = HIDDEN.get(values.length);
        Arrays.fill(hidden, false);
        mask.hide(new ArrayWindow(values, windows.length(), windows.rateHz()), coverage, random, hidden);
        return hidden;
    }

    private static void weigh(boolean[] hidden, double share, float[] weights) {
        int count = 0;
        for (boolean one : hidden) {
            count += one ? 1 : 0;
        }
        for (int i = 0; i < hidden.length; i++) {
            weights[i] = hidden[i] ? (float) (share / count) : 0;
        }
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
