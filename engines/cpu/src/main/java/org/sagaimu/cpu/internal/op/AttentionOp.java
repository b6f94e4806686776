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
    /** One head's rows of a value, and its columns of that value transposed. */
    private record Slice(Matrix data, Matrix gradient, Matrix byTime) {
        Slice(Value value, Matrix byTime, int first, int width) {
            this(
                    value.data().sliceRows(first, width),
                    value.gradient().sliceRows(first, width),
                    byTime.sliceColumns(first, width));
        }
    }

    private record Head(Slice query, Slice key, Slice value, Slice out, Matrix probabilities) {}

    private final Kernels kernels;
    private final Value query;
    private final Value key;
    private final Value value;
    private final Value y;
    private final Head[] heads;
    private final float scale;
    private final Matrix queryByTime;
    private final Matrix keyByTime;
    private final Matrix valueByTime;
    private final Matrix dyByTime;
    private final Matrix scoreGradient;
    private final Matrix byQuery;

    AttentionOp(Layer.Attention layer, Value query, Value key, Value value, Value y, Workspace space) {
        this.query = query;
        this.key = key;
        this.value = value;
        this.y = y;
        kernels = space.kernels();
        int steps = y.steps();
        int width = y.features() / layer.heads();
        scale = (float) (1 / Math.sqrt(width));
        // Values are transposed only in the forward pass and queries only in the backward pass, so they share a matrix.
        valueByTime = space.scratch(0, steps, y.features());
        queryByTime = valueByTime;
        dyByTime = space.scratch(1, steps, y.features());
        keyByTime = space.scratch(2, steps, y.features());
        scoreGradient = space.scratch(3, steps, steps);
        byQuery = space.scratch(4, steps, steps);
        heads = new Head[layer.heads()];
        Arrays.setAll(
                heads,
                head -> new Head(
                        new Slice(query, queryByTime, head * width, width),
                        new Slice(key, keyByTime, head * width, width),
                        new Slice(value, valueByTime, head * width, width),
                        new Slice(y, dyByTime, head * width, width),
                        space.kept(3, steps, steps)));
    }

    @Override
    public void forward() {
        kernels.transpose(value.data(), valueByTime);
        for (Head head : heads) {
            kernels.product(head.key.data, head.query.data, head.probabilities);
            kernels.softmax(head.probabilities, scale);
            kernels.product(head.value.byTime, head.probabilities, head.out.data);
        }
    }

    @Override
    public void backward() {
        kernels.transpose(query.data(), queryByTime);
        kernels.transpose(key.data(), keyByTime);
        kernels.transpose(y.gradient(), dyByTime);
        for (Head head : heads) {
            kernels.transpose(head.probabilities, byQuery);
            kernels.addProduct(head.out.byTime, byQuery, head.value.gradient);
            kernels.product(head.value.data, head.out.gradient, scoreGradient);
            kernels.softmaxBackward(head.probabilities, scoreGradient, scale);
            kernels.addProduct(head.key.byTime, scoreGradient, head.query.gradient);
            kernels.transpose(scoreGradient, byQuery);
            kernels.addProduct(head.query.byTime, byQuery, head.key.gradient);
        }
    }
}
