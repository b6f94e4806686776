package org.sagaimu.downstream.internal.classical;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.Seeds;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.ChannelMoments;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.downstream.internal.Classifier;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.Softmax;
import org.sagaimu.downstream.internal.ridge.RidgeHead;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.store.Safetensors;

/** MiniRocket (Dempster, Schmidt and Webb 2021), multivariate: about 10,000 fixed features under a ridge classifier. */
public final class MiniRocket implements Classifier {
    public static final String KIND = "minirocket";

    private static final int[] TAPS = IntStream.range(0, 1 << RocketKernel.LENGTH)
            .filter(taps -> Integer.bitCount(taps) == 3)
            .toArray();
    private static final int FEATURES_PER_KERNEL = 10_000 / TAPS.length;
    private static final int DILATIONS = 32;
    private static final double GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

    /** A stored kernel: taps, dilation, channels, padded, and the number of its biases. */
    private static final int COLUMNS = 5;

    /** A kernel's channels are stored as the bits of a float. */
    private static final int MAX_CHANNELS = 24;

    private static final int WINDOWS_PER_KERNEL = 16;
    private static final int WINDOWS_PER_BLOCK = 128;

    /** One over each channel's deviation, so that no sensor drowns the others in a sum. */
    private final float[] scales;

    private final List<RocketKernel> kernels;
    private final RidgeHead ridge;

    private MiniRocket(float[] scales, List<RocketKernel> kernels, RidgeHead ridge) {
        this.scales = scales;
        this.kernels = kernels;
        this.ridge = ridge;
    }

    /** The biases are quantiles of the outputs on {@code unlabelled} windows, which it may see as pretraining does. */
    public static MiniRocket fit(Labelled labelled, int[] unlabelled, long seed, Progress progress) {
        Dataset data = labelled.data();
        if (data.channels() > MAX_CHANNELS) {
            throw new BadInputException(
                    "--method minirocket",
                    "it takes at most " + MAX_CHANNELS + " channels, and the windows have " + data.channels(),
                    "Choose fewer window.placements or window.sensors");
        }
        Random random = new Random(Seeds.derive(seed, KIND));
        List<RocketKernel> kernels = new ArrayList<>();
        float[] scales = ChannelMoments.of(data, unlabelled).scales();
        int feature = 0;
        for (Map.Entry<Integer, Integer> dilation :
                biasesByDilation(data.length()).entrySet()) {
            for (int taps : TAPS) {
                // Padding alternates along the kernels, and starts the other way for each dilation.
                boolean padded = (kernels.size() + kernels.size() / TAPS.length) % 2 == 0;
                float[] biases = new float[dilation.getValue()];
                RocketKernel kernel = new RocketKernel(
                        taps, dilation.getKey(), someChannels(data.channels(), random), padded, biases);
                FloatBuffer pooled = FloatBuffer.allocate(WINDOWS_PER_KERNEL * data.length());
                while (pooled.hasRemaining()) {
                    pooled.put(kernel.convolve(
                            scaled(data.window(unlabelled[random.nextInt(unlabelled.length)]), scales), data.length()));
                }
                float[] output = pooled.array();
                Arrays.sort(output);
                for (int i = 0; i < biases.length; i++) {
                    feature++;
                    biases[i] = output[(int) (feature * GOLDEN_RATIO % 1 * output.length)];
                }
                kernels.add(kernel);
            }
        }
        float[][] features =
                table(labelled.samples(), window -> features(kernels, scaled(window, scales), data.length()), progress);
        progress.note("Solving the ridge regression for " + labelled.size() + " labels.");
        return new MiniRocket(scales, kernels, RidgeCv.fit(features, labelled.labels(), labelled.classes()));
    }

    /** {@code [window][feature]}. */
    private static float[][] table(List<float[]> windows, UnaryOperator<float[]> features, Progress progress) {
        float[][] table = new float[windows.size()][];
        try (Progress.Meter meter = progress.start("MiniRocket's features")) {
            for (int first = 0; first < windows.size(); first += WINDOWS_PER_BLOCK) {
                int end = Math.min(windows.size(), first + WINDOWS_PER_BLOCK);
                float[][] block = WindowFeatures.of(windows.subList(first, end), features);
                System.arraycopy(block, 0, table, first, block.length);
                meter.update(end, windows.size(), "");
            }
        }
        return table;
    }

    private static float[] scaled(float[] window, float[] scales) {
        float[] scaled = new float[window.length];
        for (int i = 0; i < window.length; i++) {
            scaled[i] = window[i] * scales[i / (window.length / scales.length)];
        }
        return scaled;
    }

    /** Dilations are spread exponentially up to the one that spans the window. Small ones repeat, and get more. */
    private static Map<Integer, Integer> biasesByDilation(int length) {
        double widest = Math.max(1, (length - 1.0) / (RocketKernel.LENGTH - 1));
        Map<Integer, Integer> counts = new TreeMap<>();
        for (int feature = 0; feature < FEATURES_PER_KERNEL; feature++) {
            int step = feature * DILATIONS / FEATURES_PER_KERNEL;
            counts.merge((int) Math.pow(widest, step / (DILATIONS - 1.0)), 1, Integer::sum);
        }
        return counts;
    }

    private static int someChannels(int channels, Random random) {
        int count = (int) Math.pow(channels + 1, random.nextDouble());
        int chosen = 0;
        while (Integer.bitCount(chosen) < count) {
            chosen |= 1 << random.nextInt(channels);
        }
        return chosen;
    }

    private static float[] features(List<RocketKernel> kernels, float[] window, int length) {
        FloatBuffer features = FloatBuffer.allocate(FEATURES_PER_KERNEL * TAPS.length);
        kernels.forEach(kernel -> kernel.addFeatures(window, length, features));
        return features.array();
    }

    @Override
    public float[][] probabilities(List<float[]> windows, int length, Engine engine) {
        return IntStream.iterate(0, first -> first < windows.size(), first -> first + WINDOWS_PER_BLOCK)
                .mapToObj(first -> windows.subList(first, Math.min(windows.size(), first + WINDOWS_PER_BLOCK)))
                .map(block -> WindowFeatures.of(block, window -> features(kernels, scaled(window, scales), length)))
                .flatMap(features -> Arrays.stream(ridge.scoresOfAll(features)))
                .map(Softmax::of)
                .toArray(float[][]::new);
    }

    @Override
    public String kind() {
        return KIND;
    }

    @Override
    public Safetensors store() {
        FloatBuffer table = FloatBuffer.allocate(COLUMNS * kernels.size());
        FloatBuffer biases = FloatBuffer.allocate(FEATURES_PER_KERNEL * TAPS.length);
        for (RocketKernel kernel : kernels) {
            table.put(new float[] {
                kernel.taps(), kernel.dilation(), kernel.channels(), kernel.padded() ? 1 : 0, kernel.biases().length
            });
            biases.put(kernel.biases());
        }
        return new Safetensors(
                Map.of(),
                Map.of(
                        "kernels",
                        new Tensor(List.of(kernels.size(), COLUMNS), table.array()),
                        "scales",
                        Tensor.vector(scales),
                        "biases",
                        Tensor.vector(biases.array()),
                        "ridge.weight",
                        Tensor.matrix(ridge.weight()),
                        "ridge.bias",
                        Tensor.vector(ridge.bias())));
    }

    public static MiniRocket load(Safetensors content) {
        float[] table = content.tensor("kernels").values();
        FloatBuffer stored = FloatBuffer.wrap(content.tensor("biases").values());
        List<RocketKernel> kernels = new ArrayList<>();
        for (int at = 0; at < table.length; at += COLUMNS) {
            float[] biases = new float[(int) table[at + 4]];
            stored.get(biases);
            kernels.add(new RocketKernel(
                    (int) table[at], (int) table[at + 1], (int) table[at + 2], table[at + 3] != 0, biases));
        }
        return new MiniRocket(
                content.tensor("scales").values(),
                kernels,
                new RidgeHead(
                        content.tensor("ridge.weight")
                                .rows(content.tensor("ridge.bias").values().length),
                        content.tensor("ridge.bias").values()));
    }
}
