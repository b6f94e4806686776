package org.sagaimu.pretrain.internal;

import java.util.List;
import java.util.Random;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.masking.internal.Augmentation;
import org.sagaimu.masking.internal.MaskLevel;
import org.sagaimu.masking.internal.MaskSettings;
import org.sagaimu.masking.internal.Masker;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.train.Objective;

/** Saga's objective (equation 7 of the paper): the weighted mean of each level's squared error on masked values. */
public final class MaskedReconstruction implements Objective {
    private record Tools(Masker masker, boolean[] mask) {}

    private final Graph graph;
    private final Augmentation source;
    private final int[] windows;
    private final LossWeights weights;
    private final List<MaskLevel> levels;
    private final MaskSampling mode;
    private final ThreadLocal<Tools> tools;

    public MaskedReconstruction(
            Graph graph,
            Dataset data,
            int[] windows,
            Augmentation source,
            LossWeights weights,
            MaskSampling mode,
            MaskSettings masks) {
        this.graph = graph;
        this.source = source;
        this.windows = windows;
        this.weights = weights;
        this.mode = mode;
        levels = weights.levels();
        tools = ThreadLocal.withInitial(() -> new Tools(
                new Masker(data.channels(), data.length(), data.windowing().rateHz(), masks),
                new boolean[graph.input().size()]));
    }

    @Override
    public Graph graph() {
        return graph;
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
    public int views() {
        return mode == MaskSampling.ALL ? levels.size() : 1;
    }

    @Override
    public void fill(int item, int view, Example example) {
        MaskLevel level = mode == MaskSampling.ALL ? levels.get(view) : drawLevel(example.random());
        // The engine averages over views, so each view's share is scaled back up.
        double share = mode == MaskSampling.ALL ? weights.share(level) * levels.size() : 1;
        Tools mine = tools.get();
        float[] window = example.target(0);
        source.draw(windows[item], example.random(), window);
        float weight = (float) (share / mine.masker.draw(level, window, example.random(), mine.mask));
        for (int i = 0; i < window.length; i++) {
            example.input()[i] = mine.mask[i] ? 0 : window[i];
            example.weight(0)[i] = mine.mask[i] ? weight : 0;
        }
    }

    private MaskLevel drawLevel(Random random) {
        double left = random.nextDouble();
        for (int i = 0; i < levels.size() - 1; i++) {
            left -= weights.share(levels.get(i));
            if (left < 0) {
                return levels.get(i);
            }
        }
        return levels.get(levels.size() - 1);
    }
}
