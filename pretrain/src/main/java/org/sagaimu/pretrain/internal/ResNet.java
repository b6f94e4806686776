package org.sagaimu.pretrain.internal;

import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Pooling;

/** ResNetv1-6 as Novac et al. (2022) run it on a Cortex-M4. */
final class ResNet {
    private ResNet() {}

    static Node encoder(Node window, int filters) {
        Layer relu = new Layer.Relu();
        Layer halve = new Layer.MaxPool(2);
        Node stem = window.standardised("window").then(convolution("conv1", filters, 3), relu);
        Node first = stem.then(
                        convolution("block1.conv1", filters, 3), halve, relu, convolution("block1.conv2", filters, 3))
                .plus(stem.then(convolution("block1.shortcut", filters, 1), halve))
                .then(relu);
        Node second = first.then(convolution("block2.conv1", filters, 3), relu, convolution("block2.conv2", filters, 3))
                .plus(first)
                .then(relu);
        return second.then(new Layer.Pool(Pooling.MAX));
    }

    private static Layer convolution(String name, int filters, int kernel) {
        return new Layer.Convolution(name, filters, kernel, 1, kernel / 2);
    }
}
