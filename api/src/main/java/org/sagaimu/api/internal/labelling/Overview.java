package org.sagaimu.api.internal.labelling;

import java.util.List;

/**
 * What the present answers make of all the recordings. A class is a position in {@code names}.
 *
 * @param names the classes that are predicted, with an empty name for none
 * @param points the class of each point of the {@link EmbeddingMap}
 * @param strips for each recording, its classes at evenly spread times, and below zero in a gap
 */
public record Overview(List<String> names, int[] points, List<int[]> strips) {}
