package org.sagaimu.pretrain.internal.task;

import org.sagaimu.spi.PretextTask;
import org.sagaimu.spi.Windows;

/** SimCLR (Chen et al. 2020) as CL-HAR (Qian et al. 2022) uses it: two augmented views of a window are positives. */
public record SimClr() implements PretextTask {
    private static final double TEMPERATURE = 0.1;

    @Override
    public String name() {
        return "contrast";
    }

    @Override
    public int views() {
        return 2;
    }

    @Override
    public Examples build(Builder network, Windows windows) {
        network.contrastive(
                Projector.OUTPUT, Projector.of(network.encode(network.input()).mean(), 128, 64), TEMPERATURE, 1);
        return (window, view, example) -> windows.augment(window, example.random(), example.input(0));
    }
}
