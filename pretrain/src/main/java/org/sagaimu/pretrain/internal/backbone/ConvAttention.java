package org.sagaimu.pretrain.internal.backbone;

import java.util.Optional;
import org.sagaimu.spi.Backbone;
import org.sagaimu.spi.Tensor;

/**
 * Three strided convolutions leave an eighth of the steps for self-attention and one more convolution. The first one
 * sees each channel as recorded, its shape at unit variance, and the motion along and across gravity on a compressed
 * scale, so that small and large movements both count. Each device has its own gravity.
 *
 * @param gravityRadiusS gravity is the mean acceleration within this many seconds on each side
 */
public record ConvAttention(double gravityRadiusS) implements Backbone {
    private static final int WIDTH = 64;
    private static final int ATTENTION_WIDTH = 32;
    private static final int HEADS = 2;
    private static final int STEPS_PER_TOKEN = 8;
    private static final double GAIN = 15;

    /** Checks the radius. */
    public ConvAttention {
        if (!(gravityRadiusS > 0 && gravityRadiusS <= 60)) {
            throw new IllegalArgumentException("the radius of gravity is above 0 and at most 60 seconds");
        }
    }

    /** With a radius that spans a stride. */
    public ConvAttention() {
        this(0.75);
    }

    @Override
    public String name() {
        return "conv-attention";
    }

    @Override
    public Tensor encode(Tensor window) {
        return encode(window, 32, 48, WIDTH);
    }

    /** With so many features after each of the first three convolutions. */
    Tensor encode(Tensor window, int first, int second, int width) {
        Tensor tokens = window.concat(window.groupNorm(window.features()))
                .concat(window.gravityFrame(gravityRadiusS).asinh(GAIN))
                .standardize("channels")
                .convolution("stem1", first, 7, 2, 3)
                .relu()
                .convolution("stem2", second, 5, 2, 2)
                .relu()
                .convolution("stem3", width, 5, 2, 2)
                .standardize("stem3")
                .relu();
        Tensor normal = tokens.layerNorm("block.norm", 1e-5);
        Tensor attended = normal.linear("block.query", ATTENTION_WIDTH)
                .attention(
                        normal.linear("block.key", ATTENTION_WIDTH),
                        normal.linear("block.value", ATTENTION_WIDTH),
                        HEADS);
        return tokens.plus(attended.linear("block.project", width))
                .convolution("block.mix", width, 3, 1, 1)
                .relu();
    }

    @Override
    public Optional<Tensor> decode(Tensor embedding, int channels, int length) {
        return Optional.of(embedding
                .linear("decoder.out", channels * STEPS_PER_TOKEN)
                .unpatch(STEPS_PER_TOKEN)
                .slice(0, length));
    }
}
