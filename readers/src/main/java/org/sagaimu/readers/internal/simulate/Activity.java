package org.sagaimu.readers.internal.simulate;

/** How an activity moves the body. The stairs are close to walking, and sitting to standing, on purpose. */
enum Activity {
    SITTING(0.4, 0.012, 0.03, 0.1, 0, 1),
    STANDING(0.7, 0.02, 0.05, 0.1, 0, 0),
    WALKING(1.85, 0.28, 1, 0.4, 0.6, 0.05),
    UPSTAIRS(1.6, 0.26, 0.95, 0.2, 2.0, 0.25),
    DOWNSTAIRS(1.95, 0.36, 0.75, 0.65, -0.9, 0.12),
    JOGGING(2.65, 0.75, 1.35, 0.45, 0.2, 0.2);

    /** Steps a second; at rest, the pace of swaying. */
    final double cadenceHz;

    /** The vertical acceleration of a step. */
    final double bounceG;

    /** The limbs' swing, as a multiple of walking's. */
    final double swing;

    /** The ratio of each harmonic to the one before: how hard the foot lands. */
    final double impact;

    /** The phase by which each harmonic trails the one before. */
    final double skew;

    /** How far the limbs are bent, from 0 upright to 1 seated. */
    final double bend;

    Activity(double cadenceHz, double bounceG, double swing, double impact, double skew, double bend) {
        this.cadenceHz = cadenceHz;
        this.bounceG = bounceG;
        this.swing = swing;
        this.impact = impact;
        this.skew = skew;
        this.bend = bend;
    }
}
