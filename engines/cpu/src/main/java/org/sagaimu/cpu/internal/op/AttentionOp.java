package org.sagaimu.cpu.internal.op;

import java.util.Arrays;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.cpu.internal.kernel.Operand;
import org.sagaimu.nn.internal.graph.Layer;

/**
 * One head at a time. Scores are {@code [key][query]}, so the softmax over keys runs down the columns and a head's
 * narrow width never lies along a vector.
 */
final class AttentionOp implements Op {
    /** One head's rows of a value. */
    private record Slice(Matrix data, Matrix gradient, Operand byFeature, Operand byTime) {
        static Slice of(Value value, int first, int width) {
            Matrix data = value.data().sliceRows(first, width);
            Operand operand = Operand.of(data);
            return new Slice(data, value.gradient().sliceRows(first, width), operand, operand.transposed());
        }
    }

    private record Head(Slice query, Slice key, Slice value, Slice out, Operand dy, Matrix probabilities) {}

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
                        Slice.of(query, head * width, width),
                        Slice.of(key, head * width, width),
                        Slice.of(value, head * width, width),
                        Slice.of(y, head * width, width),
                        Operand.of(y.gradient().sliceRows(head * width, width)),
                        space.kept(3, steps, steps)));
    }

    @Override
    public void forward() {
        for (Head head : heads) {
            kernels.product(head.key.byTime, head.query.data, head.probabilities);
            kernels.softmax(head.probabilities, scale);
            kernels.product(head.value.byFeature, head.probabilities, head.out.data);
        }
    }

    @Override
    public void backward() {
        for (Head head : heads) {
            kernels.transpose(head.probabilities, byQuery);
            kernels.addProduct(head.dy, byQuery, head.value.gradient);
            kernels.product(head.value.byTime, head.out.gradient, scoreGradient);
            kernels.softmaxBackward(head.probabilities, scoreGradient, scale);
            kernels.addProduct(head.key.byFeature, scoreGradient, head.query.gradient);
            kernels.transpose(scoreGradient, byQuery);
            kernels.addProduct(head.query.byFeature, byQuery, head.key.gradient);
        }
    }
}
