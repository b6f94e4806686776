package org.sagaimu.pretrain.internal;

import java.util.Arrays;
import java.util.List;
import org.sagaimu.data.internal.ChannelMoments;
import org.sagaimu.masking.internal.Augmentation;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.train.Objective;

/** PatchTST's own pretraining: a share of each channel's patches is hidden, and restored in standardised units. */
public record PatchReconstruction(
        Graph graph, int[] windows, Augmentation source, ChannelMoments moments, double coverage) implements Objective {
    public PatchReconstruction {
        if (graph.input().steps() <= PatchTst.PATCH) {
            throw new IllegalArgumentException("a window of one patch leaves nothing to restore it from");
        }
    }

    @Override
    public List<Term> terms() {
        return List.of(new Term(Outputs.RECONSTRUCTION, new Loss.SquaredError()));
    }

    @Override
    public int items() {
        return windows.length;
    }

    @Override
    public void fill(int item, int view, Example example) {
        float[] window = example.input();
        float[] weights = example.weight(0);
        source.draw(windows[item], example.random(), window);
        System.arraycopy(moments.standardised(window), 0, example.target(0), 0, window.length);
        Arrays.fill(weights, 0);
        int length = graph.input().steps();
        int patches = (length - 1) / PatchTst.PATCH + 1;
        int hidden = (int) Math.max(1, Math.min(patches - 1, Math.round(coverage * patches)));
        float weight = (float) patches / hidden / window.length;
        for (int channel = 0; channel < graph.input().features(); channel++) {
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
