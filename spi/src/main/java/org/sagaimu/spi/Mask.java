package org.sagaimu.spi;

import java.util.Random;

/**
 * Chooses the values of a window that the backbone must reconstruct. A mask takes part in pretraining when the setting
 * {@code pretrain.weights.NAME} is above zero. Saga sets the hidden values to zero, and the loss is their mean squared
 * error.
 */
public interface Mask extends Component {
    /**
     * Draws one mask.
     *
     * @param window the window, after augmentation
     * @param coverage the setting {@code pretrain.masks.coverage}: the least share of the values that the user wants
     *     hidden, from 0 to below 1. At 0 the mask should still hide its smallest unit
     * @param random the only source of randomness that keeps a run reproducible
     * @param hidden all false at first. Set {@code hidden[channel * window.length() + time]} to hide a value
     */
    void hide(Window window, double coverage, Random random, boolean[] hidden);
}
