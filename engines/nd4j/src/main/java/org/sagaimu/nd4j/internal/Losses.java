package org.sagaimu.nd4j.internal;

import static org.sagaimu.nd4j.internal.Layers.eachRow;

import org.nd4j.autodiff.samediff.SDVariable;
import org.nd4j.autodiff.samediff.SameDiff;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.graph.Shape;

/** Each loss in SameDiff's operators, summed over the batch. */
record Losses(SameDiff sd, Feeds feeds) {
    /** A logit that softmax turns into zero. Minus infinity would turn the products with it into NaN. */
    private static final int EXCLUDED = -1_000_000_000;

    /** The loss of the session's term number {@code term} on the output {@code y}. */
    SDVariable sum(Loss loss, int term, Shape shape, SDVariable y) {
        if (loss instanceof Loss.Contrastive contrastive) {
            return contrastive(contrastive, sd.reshape(y, -1, shape.size()));
        }
        SDVariable target = feeds.rows(shape, example -> example.target(term));
        if (loss instanceof Loss.SquaredError) {
            return squaredError(y, target, feeds.rows(shape, example -> example.weight(term)));
        } else if (loss instanceof Loss.CrossEntropy) {
            return crossEntropy(sd.reshape(y, -1, shape.size()), sd.reshape(target, -1, shape.size()));
        } else if (loss instanceof Loss.BinaryCrossEntropy) {
            return binaryCrossEntropy(y, target).div(shape.size());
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
        return softplus.sub(y.mul(target)).sum();
    }

    private SDVariable contrastive(Loss.Contrastive loss, SDVariable y) {
        SDVariable units =
                y.div(sd.math().sqrt(eachRow(sd.math().square(y)).sum(2).add(Loss.Contrastive.EPSILON)));
        SDVariable logits = sd.mmul(units, sd.transpose(units)).div(loss.temperature());
        SDVariable itself = feeds.pairs((anchor, other) -> other == anchor ? EXCLUDED : 0);
        SDVariable partner = feeds.pairs((anchor, other) -> other == (anchor ^ 1) ? 1 : 0);
        return crossEntropy(logits.add(itself), partner);
    }
}
