package org.sagaimu.spi;

/** The layers that classify an embedding. The setting {@code finetune.head} chooses them. */
public interface Head extends Component {
    /**
     * Builds the head, which is then trained with cross-entropy.
     *
     * @param embedding the backbone's output
     * @param classes the number of classes
     * @return the logits: {@code classes} features and one step
     */
    Tensor logits(Tensor embedding, int classes);
}
