package org.sagaimu.downstream.internal.head;

import java.util.List;
import org.sagaimu.spi.Head;
import org.sagaimu.spi.Tensor;

/**
 * A hidden layer on a window as one vector: the moments of its embedding, its posture, the level of each channel in coarse
 * bands, and the finer shape of each sensor's spectrum, which holds the cadence whichever way the device is turned.
 */
public record SpectralHead() implements Head {
    private static final int AXES = 3;

    @Override
    public String name() {
        return "spectral";
    }

    @Override
    public Tensor logits(Tensor embedding, int classes) {
        return features(embedding).dropout(0.1).linear("hidden", 128).relu().linear("out", classes);
    }

    /** The input of the hidden layer. Fine-tuning sets its last layer so that it is standardised. */
    public static Tensor features(Tensor embedding) {
        Tensor window = embedding.window();
        int bins = window.steps() / 2;
        int coarse = Math.max(1, bins / 15);
        int fine = Math.max(1, bins / 60);
        // Spread over more features, or the direction of gravity would count for nothing among the rest.
        Tensor posture = window.mean().linear("posture", 16);
        Tensor levels = window.logSpectrum(1, coarse, bins / coarse, false);
        Tensor shapes = window.logSpectrum(AXES, fine, bins * 3 / 5 / fine, true);
        Tensor moments = embedding.mean().concat(embedding.deviation());
        return moments.concat(List.of(posture, levels, shapes)).scale("scale");
    }
}
