package org.sagaimu.pretrain.internal.video;

import org.sagaimu.data.internal.clip.PairedFile;

/**
 * The settings under {@code video}: the other side of cross-modal pretraining.
 *
 * @param model a frozen ONNX video model that embeds the clips; empty to train one
 * @param shuffle whether each window gets another's clip, as a control
 */
public record VideoOptions(Source source, String model, Loss loss, boolean shuffle) {
    /** What the manifest pairs with each recording. */
    public enum Source {
        CLIPS,
        EMBEDDINGS
    }

    /** SigLIP's loss (Zhai et al. 2023), or CLIP's (Radford et al. 2021). */
    public enum Loss {
        SIGMOID,
        SOFTMAX
    }

    /** Checks that a model has clips to embed. */
    public VideoOptions {
        if (!model.isEmpty() && source != Source.CLIPS) {
            throw new IllegalArgumentException("a video model needs the source clips");
        }
    }

    /** The manifest's column that names the paired files. */
    public PairedFile column() {
        return source == Source.CLIPS ? PairedFile.VIDEO : PairedFile.EMBEDDING;
    }
}
