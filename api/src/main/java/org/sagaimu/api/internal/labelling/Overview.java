package org.sagaimu.api.internal.labelling;

import java.util.List;

/**
 * What the present answers make of all the recordings. A class is a number, and below zero for none.
 *
 * @param points the positions of some windows on a map of the embedding
 * @param classes the predicted class of each point
 */
public record Overview(double[][] points, int[] classes, List<Strip> recordings) {
    /**
     * One recording from start to end.
     *
     * @param classes predicted for evenly spread windows
     * @param answers where the answers lie, as shares of its length
     * @param question where the present question lies; below zero if it is in another recording
     */
    public record Strip(String name, int[] classes, double[] answers, double question) {}
}
