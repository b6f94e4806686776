package org.sagaimu.nd4j.internal;

import static org.sagaimu.nd4j.internal.Layers.eachRow;

import java.util.function.ToIntFunction;
import org.nd4j.autodiff.samediff.SDIndex;
import org.nd4j.autodiff.samediff.SDVariable;
import org.nd4j.autodiff.samediff.SameDiff;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.graph.Shape;

/** Each loss in SameDiff's operators, summed over the batch. */
record Losses(SameDiff sd, Feeds feeds) {
    /** A logit that softmax turns into zero. Minus infinity would turn the products with it into NaN. */
    private static final int EXCLUDED = -1_000_000_000;

    /** The loss of the session's term number {@code term} on the output {@code y}. */
    SDVariable sum(Loss loss, int term, Shape shape, SDVariable y) {
        if (loss instanceof Loss.Contrastive contrastive) {
            return contrastive(contrastive.temperature(), sd.reshape(y, -1, shape.size()), example -> 0);
        } else if (loss instanceof Loss.GroupedContrastive contrastive) {
            return contrastive(contrastive.temperature(), sd.reshape(y, -1, shape.size()), example ->
                    (int) example.target(term)[0]);
        } else if (loss instanceof Loss.Alignment alignment) {
            return alignment(alignment, shape.size() / 2 - 1, sd.reshape(y, -1, shape.size()));
        }
        SDVariable target = feeds.rows(shape, example -> example.target(term));
        if (loss instanceof Loss.SquaredError) {
            return squaredError(y, target, feeds.rows(shape, example -> example.weight(term)));
        } else if (loss instanceof Loss.CrossEntropy) {
            return crossEntropy(sd.reshape(y, -1, shape.size()), sd.reshape(target, -1, shape.size()));
        } else if (loss instanceof Loss.BinaryCrossEntropy) {
            return binaryCrossEntropy(y, target).sum().div(shape.size());
        }
        throw new IllegalArgumentException("the ND4J engine has no mapping for " + loss);
    }

    private SDVariable squaredError(SDVariable y, SDVariable target, SDVariable weight) {
        return sd.math().square(y.sub(target)).mul(weight).sum();
    }

    private SDVariable crossEntropy(SDVariable logits, SDVariable target) {
        SDVariable shifted = logits.sub(eachRow(logits).max(2));
        SDVariable logSum = sd.math().log(eachRow(sd.math().exp(shifted)).sum(2));
        return shifted.sub(logSum).mul(target).sum().neg();
    }

    /** Softplus in a form that cannot overflow, and whose slope at zero is still a half. */
    private SDVariable binaryCrossEntropy(SDVariable y, SDVariable target) {
        SDVariable size = sd.math().abs(y);
        SDVariable softplus = y.add(size).mul(0.5).add(sd.math().log1p(sd.math().exp(size.neg())));
        return softplus.sub(y.mul(target));
    }

    private SDVariable units(SDVariable y) {
        return y.div(sd.math().sqrt(eachRow(sd.math().square(y)).sum(2).add(Loss.Contrastive.EPSILON)));
    }

    private SDVariable alignment(Loss.Alignment loss, int width, SDVariable y) {
        SDVariable cosines = sd.mmul(units(columns(y, 0, width)), sd.transpose(units(columns(y, width, width))));
        SDVariable scales = sd.math().exp(columns(y, 2 * width, 1)).mul(Loss.Alignment.FIRST_SCALE);
        SDVariable logits =
                cosines.mul(scales).add(columns(y, 2 * width + 1, 1)).add(Loss.Alignment.FIRST_BIAS);
        int every = loss.every();
        SDVariable own = feeds.pairs((i, j) -> i == j && i % every == 0 ? 1 : 0);
        if (loss.sigmoid()) {
            return binaryCrossEntropy(logits, own)
                    .mul(feeds.pairs((i, j) -> i % every == 0 && j % every == 0 ? 1 : 0))
                    .sum();
        }
        SDVariable absent = feeds.pairs((i, j) -> j % every == 0 ? 0 : EXCLUDED);
        return crossEntropy(logits.add(absent), own)
                .add(crossEntropy(sd.transpose(logits).add(absent), own))
                .div(2);
    }

    private static SDVariable columns(SDVariable y, int first, int count) {
        return y.get(SDIndex.all(), SDIndex.interval(first, first + count));
    }

    private SDVariable contrastive(double temperature, SDVariable y, ToIntFunction<Example> group) {
        SDVariable units = units(y);
        SDVariable logits = sd.mmul(units, sd.transpose(units)).div(temperature);
        SDVariable excluded = feeds.pairsOf(examples -> (anchor, other) -> other == anchor
                        || group.applyAsInt(examples.get(anchor | 1)) != group.applyAsInt(examples.get(other | 1))
                ? EXCLUDED
                : 0);
        SDVariable positive = feeds.pairs((anchor, other) -> other == (anchor ^ 1) ? 1 : 0);
        return crossEntropy(logits.add(excluded), positive);
    }
}
