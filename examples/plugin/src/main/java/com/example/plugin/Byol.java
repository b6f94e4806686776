package com.example.plugin;

import org.sagaimu.spi.PretextTask;
import org.sagaimu.spi.Tensor;
import org.sagaimu.spi.Windows;

/**
 * Bootstrap Your Own Latent (Grill et al. 2020), with layer normalisation in place of batch normalisation. From one
 * augmented view, the network predicts a moving-average teacher's projection of another.
 *
 * @param momentum the share of the teacher's weights that each step keeps
 */
public record Byol(double momentum) implements PretextTask {
    /** Gives the default. */
    public Byol() {
        this(0.99);
    }

    @Override
    public String name() {
        return "byol";
    }

    @Override
    public Examples build(Builder network, Windows windows) {
        Tensor online = mlp(network.encode(network.input()).mean(), "projector");
        Tensor target = mlp(network.encode(network.input()).mean(), "projector");
        network.cosineDistance("prediction", mlp(online, "predictor"), network.movingAverage(target, momentum), 1);
        return (window, view, example) -> {
            windows.augment(window, example.random(), example.input(0));
            windows.augment(window, example.random(), example.input(1));
        };
    }

    private static Tensor mlp(Tensor x, String name) {
        return x.linear(name + ".hidden", 128).layerNorm(name + ".norm", 1e-5).relu().linear(name + ".out", 32);
    }
}
