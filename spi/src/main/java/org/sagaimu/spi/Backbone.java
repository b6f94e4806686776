package org.sagaimu.spi;

import java.util.Optional;

/** The network that is pretrained, and that embeds a window. The setting {@code pretrain.backbone} chooses it. */
public interface Backbone extends Component {
    /**
     * Builds the encoder. It may be called several times, and must build the same layers each time.
     *
     * @param window the input, {@code [channel][time]}
     * @return the embedding, with any number of features and steps
     */
    Tensor encode(Tensor window);

    /**
     * Builds the decoder that masked reconstruction needs. It is dropped after pretraining.
     *
     * @param embedding what {@link #encode} returned
     * @param channels the channels of a window
     * @param length the samples in each channel
     * @return a tensor of {@code channels} features and {@code length} steps, or empty if there is no decoder
     */
    default Optional<Tensor> decode(Tensor embedding, int channels, int length) {
        return Optional.empty();
    }
}
