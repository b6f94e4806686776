package org.sagaimu.downstream.internal.labelling;

/** A time on the clock of the recording with that number. */
public record TimeRange(int recording, double startS, double endS) {
    /** Its length. */
    public double durationS() {
        return endS - startS;
    }

    /** The seconds that it shares with another; zero or less if it shares none. */
    public double overlapS(TimeRange other) {
        return recording == other.recording ? Math.min(endS, other.endS) - Math.max(startS, other.startS) : 0;
    }

    /** The time halfway through it. */
    public double middleS() {
        return (startS + endS) / 2;
    }
}
