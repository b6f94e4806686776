package org.sagaimu.pretrain.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.sagaimu.pretrain.internal.backbone.SmallConvAttention;
import org.sagaimu.pretrain.internal.task.LossWeights;
import org.sagaimu.pretrain.internal.task.MaskedReconstruction;
import org.sagaimu.pretrain.internal.task.SagaTask;
import org.sagaimu.pretrain.internal.task.WearerTask;
import org.sagaimu.pretrain.internal.task.Weighted;
import org.sagaimu.pretrain.internal.video.VideoAlignment;
import org.sagaimu.spi.Component;
import org.sagaimu.spi.Mask;
import org.sagaimu.spi.PretextTask;

/**
 * The losses that some options choose.
 *
 * @param masks those that have any weight, if the objective is the masks
 * @param tasks the objective, and then the tasks that are added to it by weight
 * @param alignment the weight of the alignment with video against all the tasks together
 */
public record PretextLosses(List<Weighted<Mask>> masks, List<Weighted<PretextTask>> tasks, double alignment) {
    /** Looks up the masks and tasks that the options name. */
    public static PretextLosses of(PretrainOptions options, Components components) {
        LossWeights weights = options.weights();
        List<Weighted<Mask>> masks = weights.weigh(components.all(Mask.class));
        double contrast = weights.of(SagaTask.CONTRAST);
        double spectrum = weights.of(SagaTask.SPECTRUM);
        double within = weights.of(WearerTask.WITHIN);
        double across = weights.of(WearerTask.ACROSS);
        double own = Weighted.total(masks) + contrast + spectrum + within + across;
        // The weight named contrast belongs to the masks' objective, and not to the task of that name.
        List<Weighted<PretextTask>> added = weights.weigh(components.all(PretextTask.class)).stream()
                .filter(task -> !task.component().name().equals(SagaTask.CONTRAST))
                .toList();
        double unit = own > 0 ? own : Weighted.total(added);
        double alignment = unit > 0 ? weights.of(VideoAlignment.NAME) / unit : 1;
        if (!options.objective().equals(MaskedReconstruction.NAME) || unit == 0) {
            PretextTask task = components.all(PretextTask.class).stream()
                    .filter(candidate -> candidate.name().equals(options.objective()))
                    .findFirst()
                    .orElseGet(VideoAlignment.Alone::new);
            return new PretextLosses(List.of(), List.of(new Weighted<>(task, 1)), alignment);
        }
        MaskedReconstruction masked = new MaskedReconstruction(
                masks, options.levels(), options.masks().coverage());
        List<Weighted<PretextTask>> tasks = new ArrayList<>();
        if (within + across > 0) {
            double share = (contrast + spectrum) / own;
            tasks.add(new Weighted<>(
                    new WearerTask(
                            masked,
                            within,
                            across,
                            options.neighbours(),
                            options.groupedNegatives(),
                            options.wearerReachS(),
                            options.backbone().equals(SmallConvAttention.NAME)
                                    ? WearerTask.Widths.SMALL
                                    : WearerTask.Widths.USUAL),
                    1 - share));
            if (share > 0) {
                MaskedReconstruction unmasked =
                        new MaskedReconstruction(List.of(), masked.sampling(), masked.coverage());
                tasks.add(new Weighted<>(new SagaTask(unmasked, contrast, spectrum, options.contrastReachS()), share));
            }
        } else if (own > 0) {
            tasks.add(new Weighted<>(
                    contrast + spectrum > 0
                            ? new SagaTask(masked, contrast, spectrum, options.contrastReachS())
                            : masked,
                    1));
        }
        added.forEach(task -> tasks.add(new Weighted<>(task.component(), task.weight() / unit)));
        return new PretextLosses(masks, tasks, alignment);
    }

    /** The masks and the tasks. */
    public List<Component> components() {
        return Stream.concat(masks.stream(), tasks.stream())
                .<Component>map(Weighted::component)
                .toList();
    }
}
