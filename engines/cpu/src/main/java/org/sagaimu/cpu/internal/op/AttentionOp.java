package org.sagaimu.cpu.internal.op;

import java.util.Arrays;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Layer;

/**
 * One head at a time. Scores are {@code [key][query]}, so the softmax over keys runs down the columns and a head's
 * narrow width never lies along a vector.
 */
final class AttentionOp implements Op {
    private record Head(Value query, Value key, Value value, Value out, Matrix probabilities) {}

    private final Kernels kernels;
    private final Head[] heads;
    private final float scale;

    private final Matrix scoreGradient;
    private final Matrix byQuery;

    AttentionOp(Layer.Attention layer, Value query, Value key, Value value, Value y, Workspace space) {

        kernels = space.kernels();
        int steps = y.steps();
        int width = y.features() / layer.heads();
        scale = (float) (1 / Math.sqrt(width));
        scoreGradient = space.scratch(3, steps, steps);
        byQuery = space.scratch(4, steps, steps);
        heads = new Head[layer.heads()];
        Arrays.setAll(
                heads,
                head -> new Head(
                        query.sliceFeatures(head * width, width),
                        key.sliceFeatures(head * width, width),
                        value.sliceFeatures(head * width, width),
                        y.sliceFeatures(head * width, width),
                        space.kept(3, steps, steps)));
    }

    @Override
    public void forward() {

        for (Head head : heads) {
            kernels.product(head.key.data(), head.query.data(), head.probabilities);
            kernels.softmax(head.probabilities, scale);
            kernels.productOfRows(head.value.data(), head.probabilities, head.out.data());
        }
    }

    @Override
    public void backward() {

        for (Head head : heads) {
            kernels.transpose(head.probabilities, byQuery);
            kernels.addProductOfRows(head.out.gradient(), byQuery, head.value.gradient());
            kernels.product(head.value.data(), head.out.gradient(), scoreGradient);
            kernels.softmaxBackward(head.probabilities, scoreGradient, scale);
            kernels.addProductOfRows(head.key.data(), scoreGradient, head.query.gradient());
            kernels.transpose(scoreGradient, byQuery);
            kernels.addProductOfRows(head.query.data(), byQuery, head.key.gradient());
        }
    }
}
