package org.sagaimu.pretrain.internal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.masking.internal.Augmentation;
import org.sagaimu.masking.internal.MaskSettings;
import org.sagaimu.masking.internal.SpectralTarget;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.train.Objective;

/**
 * The masks together with two losses on the pooled embedding. The contrast pairs a masked window with an unmasked one
 * from nearby in the same recording. The spectrum asks both for the {@link SpectralTarget} of what was recorded.
 */
public final class JointObjective implements Objective {
    private static final String PROFILE = "profile";
    private static final double TEMPERATURE = 0.1;

    /** How many training windows before or after it a window's partner may lie. */
    private static final int REACH = 4;

    // With these, equal weights are a good balance, and so the centre of a search is.
    private static final double CONTRAST_SCALE = 8;
    private static final double SPECTRUM_SCALE = 20;

    private final Graph graph;
    private final MaskedReconstruction masked;
    private final Dataset data;
    private final int[] windows;
    private final Augmentation source;
    private final LossWeights weights;
    private final ThreadLocal<SpectralTarget> profiles;

    public JointObjective(
            Graph autoencoder,
            Dataset data,
            int[] windows,
            Augmentation source,
            LossWeights weights,
            MaskSettings masks) {
        this.data = data;
        this.windows = windows;
        this.source = source;
        this.weights = weights;
        masked = new MaskedReconstruction(autoencoder, data, windows, source, weights, MaskSampling.DRAWN, masks);
        profiles = ThreadLocal.withInitial(() -> new SpectralTarget(data.length()));
        Node moments = autoencoder.output(Outputs.EMBEDDING).moments();
        Map<String, Node> outputs = new HashMap<>(autoencoder.outputs());
        outputs.put(PROFILE, moments.then(new Layer.Linear(PROFILE, SpectralTarget.size(data.channels()))));
        outputs.put(Projector.OUTPUT, Projector.of(moments, 128, 64));
        graph = new Graph(outputs);
    }

    @Override
    public Graph graph() {
        return graph;
    }

    @Override
    public List<Term> terms() {
        double total = weights.total();
        // The engine averages over the views, of which only the first is masked.
        List<Term> terms = List.of(
                new Term(Outputs.RECONSTRUCTION, new Loss.SquaredError(), views() * weights.masks() / total),
                new Term(PROFILE, new Loss.SquaredError(), SPECTRUM_SCALE * weights.spectrum() / total),
                new Term(
                        Projector.OUTPUT,
                        new Loss.Contrastive(TEMPERATURE),
                        CONTRAST_SCALE * weights.contrast() / total));
        return weights.contrast() > 0 ? terms : terms.subList(0, 2);
    }

    @Override
    public int items() {
        return windows.length;
    }

    @Override
    public int views() {
        return weights.contrast() > 0 ? 2 : 1;
    }

    @Override
    public void fill(int item, int view, Example example) {
        float[] recorded = example.target(0);
        if (view == 0 && weights.masks() > 0) {
            masked.fill(item, view, example);
        } else {
            source.draw(windows[view == 0 ? item : partner(item, example.random())], example.random(), recorded);
            System.arraycopy(recorded, 0, example.input(), 0, recorded.length);
            Arrays.fill(example.weight(0), 0);
        }
        profiles.get().write(recorded, example.target(1));
        Arrays.fill(example.weight(1), 1f / example.weight(1).length);
    }

    private int partner(int item, Random random) {
        while (true) {
            int other = item + random.nextInt(2 * REACH + 1) - REACH;
            if (other >= 0 && other < windows.length && data.unbroken(windows[item], windows[other])) {
                return other;
            }
        }
    }
}
