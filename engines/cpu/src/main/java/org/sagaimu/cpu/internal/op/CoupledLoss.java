package org.sagaimu.cpu.internal.op;

import org.jspecify.annotations.Nullable;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.nn.internal.engine.Loss;

/** A loss over the outputs of a whole batch. */
public sealed interface CoupledLoss permits ContrastiveLoss, AlignmentLoss {
    /** {@code [example][feature]}, for the caller to fill before {@link #evaluate}. */
    float[][] outputs();

    /** Takes an example's target, before {@link #evaluate}. Most of these losses have none. */
    default void setTarget(int example, float[] target) {}

    /** Returns the sum of the examples' losses. */
    double evaluate();

    /** The gradient of that sum with respect to one example's output. */
    void gradient(int example, float[] dy);

    static boolean couples(Loss loss) {
        return loss instanceof Loss.Contrastive
                || loss instanceof Loss.GroupedContrastive
                || loss instanceof Loss.Alignment;
    }

    /** Null for a loss that looks at each example alone. */
    static @Nullable CoupledLoss of(Loss loss, int examples, int features, Kernels kernels) {
        if (loss instanceof Loss.Contrastive contrastive) {
            return new ContrastiveLoss(contrastive.temperature(), /* grouped= */ false, examples, features, kernels);
        } else if (loss instanceof Loss.GroupedContrastive contrastive) {
            return new ContrastiveLoss(contrastive.temperature(), /* grouped= */ true, examples, features, kernels);
        }
        return loss instanceof Loss.Alignment alignment ? new AlignmentLoss(alignment, examples, features) : null;
    }
}
