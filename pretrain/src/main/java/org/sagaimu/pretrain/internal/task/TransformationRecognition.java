package org.sagaimu.pretrain.internal.task;

import org.sagaimu.masking.internal.Transformation;
import org.sagaimu.spi.PretextTask;
import org.sagaimu.spi.Windows;

/** TPN's task (Saeed, Ozcelebi and Lukkien 2019): one binary output for each transformation says whether it was applied. */
public record TransformationRecognition() implements PretextTask {
    private static final Transformation[] KINDS = Transformation.values();

    @Override
    public String name() {
        return "transformations";
    }

    @Override
    public Examples build(Builder network, Windows windows) {
        network.binaryCrossEntropy(
                Projector.OUTPUT, Projector.of(network.encode(network.input()).mean(), 256, KINDS.length), 1);
        return (window, view, example) -> {
            windows.augment(window, example.random(), example.input(0));
            // One draw in nine leaves the window as it is.
            int kind = example.random().nextInt(KINDS.length + 1);
            if (kind < KINDS.length) {
                KINDS[kind].apply(example.input(0), windows.length(), example.random());
                example.target(Projector.OUTPUT)[kind] = 1;
            }
        };
    }
}
