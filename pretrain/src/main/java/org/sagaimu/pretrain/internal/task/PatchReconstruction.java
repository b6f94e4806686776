package org.sagaimu.pretrain.internal.task;

import java.util.Arrays;
import org.sagaimu.data.internal.ChannelMoments;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.pretrain.internal.backbone.PatchTst;
import org.sagaimu.spi.PretextTask;
import org.sagaimu.spi.Windows;

/**
 * PatchTST's pretraining (Nie et al. 2023): some patches of each channel are hidden, and reconstructed in standardised
 * units.
 *
 * @param coverage the share of the patches to hide; at least one is
 */
public record PatchReconstruction(double coverage) implements PretextTask {
    /** With the paper's share. */
    public PatchReconstruction() {
        this(0.4);
    }

    @Override
    public String name() {
        return "patches";
    }

    @Override
    public Examples build(Builder network, Windows windows) {
        if (windows.length() <= PatchTst.PATCH) {
            throw new IllegalArgumentException("a window of one patch leaves nothing to restore it from");
        }
        network.squaredError(Outputs.RECONSTRUCTION, network.decode(network.encode(network.input())), 1);
        ChannelMoments moments = ChannelMoments.of(windows.size(), windows.channels(), window -> {
            float[] values = new float[windows.channels() * windows.length()];
            windows.copy(window, values);
            return values;
        });
        return (window, view, example) -> {
            windows.augment(window, example.random(), example.input(0));
            hidePatches(example, windows.length(), moments);
        };
    }

    private void hidePatches(Example example, int length, ChannelMoments moments) {
        float[] window = example.input(0);
        float[] weights = example.weights(Outputs.RECONSTRUCTION);
        System.arraycopy(moments.standardised(window), 0, example.target(Outputs.RECONSTRUCTION), 0, window.length);
        Arrays.fill(weights, 0);
        int patches = (length - 1) / PatchTst.PATCH + 1;
        int hidden = (int) Math.max(1, Math.min(patches - 1, Math.round(coverage * patches)));
        float weight = (float) patches / hidden / window.length;
        for (int channel = 0; channel < window.length / length; channel++) {
            for (int patch :
                    example.random().ints(0, patches).distinct().limit(hidden).toArray()) {
                int first = channel * length + patch * PatchTst.PATCH;
                int end = Math.min(first + PatchTst.PATCH, (channel + 1) * length);
                // The mean is what the network's standardisation turns into zero.
                Arrays.fill(window, first, end, moments.means()[channel]);
                Arrays.fill(weights, first, end, weight);
            }
        }
    }
}
