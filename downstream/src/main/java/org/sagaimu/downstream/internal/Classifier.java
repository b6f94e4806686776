package org.sagaimu.downstream.internal;

import org.sagaimu.data.internal.Dataset;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.store.Safetensors;

/** The learned part of a model. */
public interface Classifier {
    /** {@code [window][class]}. */
    float[][] probabilities(Dataset data, int[] windows, Engine engine);

    /** Its name in a model file. */
    String kind();

    /** Everything it has learned, for a model file. */
    Safetensors store();
}
