package org.sagaimu.downstream.internal.ridge;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.core.internal.linalg.Matrices;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.Split;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Pooling;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.inference.Inference;
import org.sagaimu.pretrain.internal.feature.Smoothing;
import org.sagaimu.pretrain.internal.task.Corpus;

/**
 * Fits a score of how unlike every class a window is. It is minus the sum of two terms: the cosine to the nearest class's
 * mean, and how well the labels cover the unlabelled windows that resemble it. The first finds motion that was never
 * recorded, and the second motion that was recorded but never labelled. Both are linear in the window's unit vector, so
 * the score is one layer and a maximum, and exports with the model.
 */
public final class Novelty {
    /** The name of the score among a network's outputs. */
    public static final String OUTPUT = "novelty";

    private static final int MAX_LABELS = 600;
    private static final int MAX_WINDOWS = 3000;
    private static final int MAX_SAMPLED = 200;

    private static final GaussianKernel KERNEL = new GaussianKernel(1 / 3.0);

    private static final double NOISE = 0.1;

    /** All unlabelled windows together weigh as much as this many labels against the ridge penalty. */
    private static final double WEIGHT = 300;

    private final FeatureSpace space;
    private final Engine engine;
    private final float[][] smoothed;
    private final Node normalised;
    private final Map<String, Tensor> tensors;

    /** What takes {@link #normalised} to about the length of the whitened unit vector. */
    private final float scale;

    /** Prepares what does not depend on the labels. */
    public Novelty(FeatureSpace space, Engine engine) {
        this.space = space;
        this.engine = engine;
        Corpus corpus = space.corpus();
        smoothed = Smoothing.centred(space.smoothed(Smoothing.BANDWIDTH), corpus.groups());
        Network raw = space.unwhitened();
        Node centred = raw.graph().onlyOutput().then(new Layer.Scale(OUTPUT + ".centre"));
        // The length before whitening stands in for the length after it, which would need the whole whitening matrix.
        normalised = centred.then(new Layer.GroupNorm(1));
        float[] minusMean = Vectors.scaled(-1, space.whitening().mean());
        Network centring = raw.extendTo(Graph.of(OUTPUT, centred), 0).with(OUTPUT + ".centre.beta", minusMean);
        tensors = centring.tensors();
        scale = (float) Math.sqrt(Arrays.stream(Inference.outputs(
                        centring,
                        OUTPUT,
                        corpus.data().windows(Split.evenSample(corpus.windows(), MAX_SAMPLED)),
                        engine))
                .mapToDouble(vector -> Vectors.dot(vector, vector) / vector.length)
                .average()
                .orElseThrow());
    }

    /** The network that gives the score. Of the space's windows it reads only those in {@code pool}, which is ascending. */
    public Network fit(Labelled labelled, int[] pool) {
        int[] chosen = Split.evenSample(IntStream.range(0, labelled.size()).toArray(), MAX_LABELS);
        int[] windows = Arrays.stream(chosen).map(i -> labelled.windows()[i]).toArray();
        float[][] vectors =
                Arrays.stream(space.vectors(windows, engine)).map(Vectors::unit).toArray(float[][]::new);
        RidgeHead coverage = coverage(windows, vectors, pool);
        Map<Integer, float[]> sums = new TreeMap<>();
        IntStream.range(0, chosen.length)
                .forEach(i -> Vectors.addScaled(
                        1,
                        vectors[i],
                        sums.computeIfAbsent(labelled.labels()[chosen[i]], label -> new float[vectors[i].length])));
        float[][] rows = sums.values().stream().map(Vectors::unit).toArray(float[][]::new);
        Arrays.stream(rows).forEach(row -> Vectors.addScaled(1, coverage.weight()[0], row));
        float[] weights = Vectors.scaled(
                scale, Tensor.matrix(space.whitening().fold(rows)).values());
        Map<String, Tensor> all = new HashMap<>(tensors);
        all.put(
                OUTPUT + ".classes.weight",
                new Tensor(List.of(rows.length, normalised.shape().features()), weights));
        all.put(OUTPUT + ".classes.bias", Tensor.vector(new float[rows.length]));
        all.put(OUTPUT + ".negate.gamma", Tensor.vector(new float[] {-1}));
        all.put(OUTPUT + ".negate.beta", Tensor.vector(new float[] {-coverage.bias()[0]}));
        return Network.of(
                Graph.of(
                        OUTPUT,
                        normalised.then(
                                new Layer.Linear(OUTPUT + ".classes", rows.length),
                                new Layer.Reshape(1),
                                new Layer.Pool(Pooling.MAX),
                                new Layer.Scale(OUTPUT + ".negate"))),
                all);
    }

    /** A Gaussian process that is one at each label and zero far from all, on smoothed vectors, as a linear function of single ones. */
    private RidgeHead coverage(int[] windows, float[][] vectors, int[] pool) {
        Corpus corpus = space.corpus();
        float[][] anchors = IntStream.range(0, windows.length)
                .mapToObj(i -> {
                    int row =
                            Arrays.binarySearch(corpus.windows(), corpus.data().recordedWindow(windows[i]));
                    return row >= 0 ? smoothed[row] : vectors[i];
                })
                .toArray(float[][]::new);
        int[] rows = Split.evenSample(
                IntStream.range(0, smoothed.length)
                        .filter(row -> Arrays.binarySearch(pool, corpus.windows()[row]) >= 0)
                        .toArray(),
                MAX_WINDOWS);
        float[][] ones =
                Stream.generate(() -> new float[] {1}).limit(anchors.length).toArray(float[][]::new);
        float[][] covered = KERNEL.regress(anchors, ones, NOISE, Matrices.select(smoothed, rows));
        return RidgeHead.fit(
                IntStream.range(0, rows.length)
                        .mapToObj(i -> new RidgeHead.Sample(
                                Vectors.unit(space.rows()[rows[i]]), covered[i], WEIGHT / rows.length))
                        .toList(),
                RidgeHead.PENALTY);
    }

    /** The score of each window under a network that {@link #fit} made. */
    public static double[] scores(Network novelty, List<float[]> windows, Engine engine) {
        return Arrays.stream(Inference.outputs(novelty, OUTPUT, windows, engine))
                .mapToDouble(score -> score[0])
                .toArray();
    }
}
