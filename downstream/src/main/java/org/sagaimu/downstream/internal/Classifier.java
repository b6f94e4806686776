package org.sagaimu.downstream.internal;

import java.util.List;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.store.Safetensors;

/** The learned part of a model. */
public interface Classifier {
    /** From windows of {@code length} samples to {@code [window][class]}. */
    float[][] probabilities(List<float[]> windows, int length, Engine engine);

    /** Its name in a model file. */
    String kind();

    /** Everything it has learned, for a model file. */
    Safetensors store();
}
