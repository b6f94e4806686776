package com.example.plugin;

import java.util.Optional;
import org.sagaimu.spi.Backbone;
import org.sagaimu.spi.Tensor;

/**
 * Two strided convolutions and a residual one.
 *
 * @param width the features of every layer
 */
public record ConvNet(int width) implements Backbone {
    private static final int STRIDE = 4;

    /** Gives the default. */
    public ConvNet() {
        this(48);
    }

    @Override
    public String name() {
        return "conv-net";
    }

    @Override
    public Tensor encode(Tensor window) {
        Tensor x = window.standardize("input").convolution("conv1", width, 7, 2, 3).gelu();
        x = x.convolution("conv2", width, 5, 2, 2).layerNorm("norm", 1e-5);
        return x.plus(x.gelu().convolution("conv3", width, 3, 1, 1));
    }

    @Override
    public Optional<Tensor> decode(Tensor embedding, int channels, int length) {
        return Optional.of(embedding.linear("decoder", channels * STRIDE).unpatch(STRIDE).slice(0, length));
    }
}
