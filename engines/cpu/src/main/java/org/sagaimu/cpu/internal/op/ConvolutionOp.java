package org.sagaimu.cpu.internal.op;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Parameter;

/**
 * A linear layer on {@code patches[output step][tap][in]}. In a padded copy of the input that lies by time, a patch is one run of
 * values, and is read in place. Vectors run along the features, so that the few steps that strides leave waste no lanes.
 */
final class ConvolutionOp implements Op {
    /** Taps whose inputs lie side by side, which is all of them unless there is a dilation, with their rows of the weights. */
    private record Piece(Matrix patches, Matrix weight, int firstRow) {}

    /** The output steps' shares of the gradient through one tap, and the input steps that those read. */
    private record Tap(Matrix shares, Matrix read) {}

    private final Kernels kernels;

    private final boolean inputLearns;
    private final Value x;
    private final Value y;
    private final Affine affine;
    /** The padded copy, without its padding. */
    private final Matrix inside;

    private final Piece[] pieces;
    private final Matrix[] pieceGradients;
    private final Tap[] taps;
    private final Matrix shares;
    private final Value xByTime;
    private final Value yByTime;
    private final Matrix dx;

    ConvolutionOp(
            Layer.Convolution layer,
            List<Parameter> parameters,
            boolean inputLearns,
            Value x,
            Value y,
            Workspace space) {
        this.inputLearns = inputLearns;
        this.x = x;
        this.y = y;
        kernels = space.kernels();
        int padding = layer.padding();
        affine = Affine.of(parameters.get(0), parameters.get(1), space);
        int in = x.features();
        int reach = (y.steps() - 1) * layer.stride() + (layer.kernel() - 1) * layer.dilation() + 1;
        int steps = Math.max(reach, padding + x.steps());
        // Shared only with convolutions that pad alike, so that the padding stays zero.
        Matrix padded = space.shared(List.of(in, x.steps(), padding, steps), () -> Matrix.unpadded(steps, in));
        inside = padded.sliceRows(padding, x.steps());
        int width = layer.dilation() == 1 ? layer.kernel() * in : in;
        pieces = IntStream.range(0, layer.kernel() * in / width)
                .mapToObj(piece -> new Piece(
                        padded.overlappingRows(piece * layer.dilation(), layer.stride(), y.steps(), width),
                        affine.weight().transposed().sliceRows(piece * width, width),
                        piece * width))
                .toArray(Piece[]::new);
        pieceGradients = space.differentiates() && affine.learns()
                ? Arrays.stream(pieces)
                        .map(piece -> affine.weightGradient().sum(kernels).sliceRows(piece.firstRow, width))
                        .toArray(Matrix[]::new)
                : new Matrix[0];
        xByTime = byTime(x, 1, space);
        yByTime = byTime(y, 2, space);
        shares = space.scratch(3, y.steps(), layer.kernel() * in);
        dx = space.scratch(4, in, x.steps());
        taps = IntStream.range(0, layer.kernel())
                .mapToObj(tap -> tap(layer, tap))
                .toArray(Tap[]::new);
    }

    /** The value itself if it lies by time, or else one scratch matrix for its data and then its gradient. */
    private static Value byTime(Value value, int number, Workspace space) {
        if (value.byTime()) {
            return value;
        }
        Matrix scratch = space.scratch(number, value.steps(), value.features());
        return new Value(scratch, scratch, /* byTime= */ true);
    }

    private Tap tap(Layer.Convolution layer, int number) {
        TapRun run = TapRun.of(layer, number, x.steps(), y.steps());
        return new Tap(
                shares.sliceRows(run.output(), run.count()).sliceColumns(number * x.features(), x.features()),
                xByTime.gradient().everyNthRow(run.input(), layer.stride(), run.count()));
    }

    @Override
    public void forward() {
        pad();
        affine.startFromBias(yByTime.data());
        for (Piece piece : pieces) {
            kernels.addProductOfRows(piece.patches, piece.weight, yByTime.data());
        }
        if (!y.byTime()) {
            kernels.transpose(yByTime.data(), y.data());
        }
    }

    @Override
    public void backward() {
        Matrix dy = yByTime.gradient();
        if (!y.byTime()) {
            kernels.transpose(y.gradient(), dy);
        }
        if (affine.learns()) {
            pad();
            kernels.addColumnSums(dy, affine.biasGradient());
            for (int piece = 0; piece < pieces.length; piece++) {
                kernels.addProduct(pieces[piece].patches, dy, pieceGradients[piece]);
            }
        }
        if (inputLearns) {
            kernels.productOfRows(dy, affine.weight().value(), shares);
            addSharesToInput();
        }
    }

    private void addSharesToInput() {
        if (!x.byTime()) {
            xByTime.gradient().clear();
        }
        for (Tap tap : taps) {
            kernels.addRows(tap.shares, tap.read);
        }
        if (!x.byTime()) {
            kernels.transpose(xByTime.gradient(), dx);
            kernels.add(x.gradient(), dx, x.gradient());
        }
    }

    private void pad() {
        if (!x.byTime()) {
            kernels.transpose(x.data(), xByTime.data());
        }
        kernels.copyToSlice(xByTime.data(), inside);
    }
}
