package org.sagaimu.downstream.internal;

import java.util.List;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.store.Safetensors;

/** The learned part of a model. */
public interface Classifier {
    /** From windows of {@code length} samples to {@code [window][class]}. */
    float[][] probabilities(List<float[]> windows, int length, Engine engine);

    /** Throws a runtime exception unless it takes such windows and gives so many classes. A stored one may not. */
    default void requireFits(int channels, int length, int classes) {
        Engine none = (graph, terms, frozen) -> {
            throw new IllegalStateException("only a network needs an engine");
        };
        if (probabilities(List.of(new float[channels * length]), length, none)[0].length != classes) {
            throw new IllegalArgumentException(
                    "its classifier does not have the " + classes + " classes that its metadata names");
        }
    }

    /** Its name in a model file. */
    String kind();

    /** Everything it has learned, for a model file. */
    Safetensors store();
}
