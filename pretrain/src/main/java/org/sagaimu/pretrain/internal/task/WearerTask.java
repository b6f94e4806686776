package org.sagaimu.pretrain.internal.task;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.sagaimu.spi.PretextTask;
import org.sagaimu.spi.Tensor;
import org.sagaimu.spi.Windows;

/**
 * The masks together with two contrasts. With negatives from the same wearer (Cheng et al. 2020), a window can only be
 * told from the others by what the wearer does. With negatives from anyone, it is also told by who the wearer is.
 *
 * <p>The contrast within wearers trains two projections, one of the backbone and one of the handcrafted features.
 * The projections are kept, and together they are the embedding of the pretrained network.
 *
 * @param within the weight of the contrast within wearers, on the scale of the masks' weights
 * @param across the weight of the contrast across wearers, on the same scale
 * @param neighbours the share of positives that are another wearer's nearest windows
 * @param grouped false takes the negatives of the contrast within wearers from anyone, which shows what grouping earns
 * @param reachS how many seconds before or after its anchor a positive in the same segment may lie
 */
public record WearerTask(
        MaskedReconstruction masked,
        double within,
        double across,
        double neighbours,
        boolean grouped,
        double reachS,
        Widths widths)
        implements PretextTask {
    /** The name of the weight of the contrast within wearers. */
    public static final String WITHIN = "within_wearer";

    /** The name of the weight of the contrast across wearers. */
    public static final String ACROSS = "across_wearers";

    private static final String FEATURES_WITHIN = "features_within_wearer";
    private static final double TEMPERATURE = 0.15;
    private static final double FEATURES_TEMPERATURE = 0.2;

    // With these, equal weights are a good balance, and so the centre of a search is.
    private static final double MASKS_SCALE = 3;
    private static final double WITHIN_SCALE = 6;
    private static final double ACROSS_SCALE = 2;

    /**
     * The sizes of the projections.
     *
     * @param featureWeights the first layer on the features narrows to stay within this many, however many devices are stacked
     */
    public record Widths(int backboneHidden, int featuresHidden, int featureWeights, int within, int across) {
        /** Those of the default recipe. */
        public static final Widths USUAL = new Widths(128, 160, 65_000, 64, 32);
        /** Those beside a backbone for a microcontroller. */
        public static final Widths SMALL = new Widths(64, 64, 26_000, 48, 16);
    }

    @Override
    public String name() {
        return masked.name();
    }

    @Override
    public int views() {
        return 2;
    }

    @Override
    public Examples build(Builder network, Windows windows) {
        double masks = Weighted.total(masked.masks());
        double total = masks + within + across;
        Tensor window = network.input();
        Tensor tokens = network.encode(window);
        Tensor pooled = tokens.mean().concat(tokens.max()).standardize("pooled");
        Tensor features = network.handcraftedFeatures(window);
        if (masks > 0) {
            network.squaredError(MeanFillMasking.OUTPUT, network.decode(tokens), MASKS_SCALE * masks / total);
        }
        List<Tensor> projections = new ArrayList<>();
        List<String> losses = new ArrayList<>();
        if (within > 0) {
            Tensor ofBackbone = normalised(
                    pooled.linear("backbone1", widths.backboneHidden).relu().linear("backbone2", widths.within));
            Tensor ofFeatures = normalised(features.dropout(0.15)
                    .linear(
                            "features1",
                            Math.max(8, Math.min(widths.featuresHidden, widths.featureWeights / features.features())))
                    .relu()
                    .linear("features2", widths.featuresHidden)
                    .relu()
                    .linear("features3", widths.within));
            network.groupedContrastive(WITHIN, ofBackbone, TEMPERATURE, WITHIN_SCALE * within / total);
            network.groupedContrastive(
                    FEATURES_WITHIN, ofFeatures, FEATURES_TEMPERATURE, WITHIN_SCALE * within / total);
            projections.addAll(List.of(ofBackbone, ofFeatures));
            losses.addAll(List.of(WITHIN, FEATURES_WITHIN));
        }
        if (across > 0) {
            Tensor ofBoth = normalised(pooled.concat(features).linear("across", widths.across));
            network.groupedContrastive(ACROSS, ofBoth, TEMPERATURE, ACROSS_SCALE * across / total);
            projections.add(ofBoth);
        }
        network.keepAsEmbedding(projections.stream().reduce(Tensor::concat).orElseThrow());
        IntFunction<int[]> nearest = neighbours > 0 && within > 0 ? network.neighbours() : anchor -> new int[0];
        return new WearerExamples(this, windows, nearest, losses);
    }

    private static Tensor normalised(Tensor vector) {
        return vector.groupNorm(1);
    }
}
