package org.sagaimu.pretrain.internal.backbone;

import org.sagaimu.spi.Backbone;
import org.sagaimu.spi.Tensor;

/**
 * ResNetv1-6 as Novac et al. (2022) run it on a Cortex-M4.
 *
 * @param filters the width of every convolution
 */
public record ResNet(int filters) implements Backbone {
    /** Checks the width. */
    public ResNet {
        if (filters < 1 || filters > 512) {
            throw new IllegalArgumentException("the filters are from 1 to 512");
        }
    }

    /** With 32 filters. */
    public ResNet() {
        this(32);
    }

    @Override
    public String name() {
        return "resnet";
    }

    @Override
    public Tensor encode(Tensor window) {
        Tensor stem = convolution(window.standardize("window"), "conv1", 3).relu();
        Tensor halved = convolution(stem, "block1.conv1", 3).maxPool(2).relu();
        Tensor first = convolution(halved, "block1.conv2", 3)
                .plus(convolution(stem, "block1.shortcut", 1).maxPool(2))
                .relu();
        Tensor inner = convolution(first, "block2.conv1", 3).relu();
        return convolution(inner, "block2.conv2", 3).plus(first).relu().max();
    }

    private Tensor convolution(Tensor x, String name, int kernel) {
        return x.convolution(name, filters, kernel, 1, kernel / 2);
    }
}
