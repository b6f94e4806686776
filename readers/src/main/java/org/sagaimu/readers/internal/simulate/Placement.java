package org.sagaimu.readers.internal.simulate;

/** Where the device is worn: on a pendulum that swings once in two steps. */
enum Placement {
    POCKET(0.38, 0.25, 1.15, 1.4),
    WAIST(0.06, 0.1, 0.9, 0.25),
    WRIST(-0.3, 0.5, 0.6, 1.0);

    /** The swing when walking; the arm moves against the leg. */
    final double swingRad;

    /** The distance from the joint. */
    final double radiusM;

    /** How much of a step's bounce arrives here. */
    final double bounce;

    /** The limb's angle when seated. */
    final double seatedRad;

    Placement(double swingRad, double radiusM, double bounce, double seatedRad) {
        this.swingRad = swingRad;
        this.radiusM = radiusM;
        this.bounce = bounce;
        this.seatedRad = seatedRad;
    }
}
