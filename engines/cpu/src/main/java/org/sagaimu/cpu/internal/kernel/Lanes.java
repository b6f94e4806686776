package org.sagaimu.cpu.internal.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The machine's own vector, under short names. */
final class Lanes {
    static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    static final int LANES = SPECIES.length();

    private Lanes() {}

    /** Writes a vector into a row of the matrix. A single column has no padding, and takes the first lane alone. */
    static void store(FloatVector vector, Matrix matrix, int at) {
        if (matrix.isColumn()) {
            matrix.data()[at] = vector.lane(0);
        } else {
            vector.intoArray(matrix.data(), at);
        }
    }
}
