package org.sagaimu.readers.internal.clock;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.signal.Samples;

/**
 * Times the samples of a logger that stamps them on arrival, or more coarsely than it samples, so that rows share or
 * bunch their times. The samples are spaced evenly, and the spacing is steered gently toward the stamps, as in a
 * phase-locked loop. A time depends on earlier rows alone, so a file and its stream agree.
 */
final class Packets {
    /** As live input is first judged. */
    private static final int FIRST_ROWS = 100;

    private static final int PACKETS_TO_JUDGE = 6;
    /** A longer pause is a gap, unless the rows share their times. */
    private static final double LONGEST_INTERVAL_S = 1.5;

    private static final double LONGEST_EXPECTED_INTERVAL_S = 10;
    /** Dates without seconds. */
    private static final double COARSEST_STAMP_S = 60;
    /** Rows further apart than this were not stamped in one burst. */
    private static final double LONGEST_BURST_STEP_S = 0.005;
    /** How far back the measured rate looks. */
    private static final double MEMORY_S = 120;

    /**
     * How the first rows arrive.
     *
     * @param stepS the mean time between samples
     * @param intervalS the usual time between packets
     * @param leadS how long after its stamp the first sample lies, since the first packet may be partial
     */
    record Shape(double stepS, double intervalS, double leadS) {}

    private final Shape shape;
    private double measuredS;
    private double measuredRows;
    private double jitterS;
    private double stampS = Double.NaN;
    private double packetStampS;
    private double packetS;
    private double stepS;
    private int rows;
    private boolean partial = true;

    Packets(Shape shape) {
        this.shape = shape;
        stepS = shape.stepS;
        measuredS = PACKETS_TO_JUDGE * shape.intervalS;
        measuredRows = measuredS / stepS;
    }

    /**
     * How the rows with these stamps come in packets; nothing if each has a time of its own.
     *
     * @param expected whether a stated rate says that they do, so that slower bursts and longer pauses count too
     */
    static Optional<Shape> find(double[] stampsS, boolean expected) {
        Optional<Shape> whole = shape(stampsS, expected);
        double[] first = Arrays.copyOf(stampsS, Math.min(stampsS.length, rowsToJudge(stampsS)));
        return whole.flatMap(found -> shape(first, expected)).or(() -> whole);
    }

    /** The first of 100, 200, 400 ... rows that show several packets, in any unit; more than there are if none do. */
    static int rowsToJudge(double[] ticks) {
        int rows = FIRST_ROWS;
        for (; rows <= ticks.length; rows *= 2) {
            double meanStep = Math.abs(ticks[rows - 1] - ticks[0]) / rows;
            if (IntStream.range(1, rows)
                            .filter(row -> ticks[row] - ticks[row - 1] > meanStep / 2)
                            .count()
                    >= PACKETS_TO_JUDGE) {
                break;
            }
        }
        return rows;
    }

    private static Optional<Shape> shape(double[] stampsS, boolean expected) {
        double[] steps = IntStream.range(1, stampsS.length)
                .mapToDouble(row -> stampsS[row] - stampsS[row - 1])
                .filter(step -> step >= 0)
                .toArray();
        boolean shared = share(steps, 0) >= 0.25;
        double pauseS = expected ? LONGEST_EXPECTED_INTERVAL_S : LONGEST_INTERVAL_S;
        double longestS = shared ? Math.max(pauseS, 3 * Samples.usualStep(stampsS)) : pauseS;
        double meanS =
                Arrays.stream(steps).filter(step -> step <= longestS).average().orElse(0);
        if (steps.length < 0.9 * (stampsS.length - 1)
                || (!shared && share(steps, expected ? meanS / 2 : Math.min(meanS / 4, LONGEST_BURST_STEP_S)) < 0.45)) {
            return Optional.empty();
        }
        int[] starts = IntStream.range(1, stampsS.length)
                .filter(row -> stampsS[row] - stampsS[row - 1] > meanS / 2)
                .toArray();
        double intervalS = Samples.usualStep(
                Arrays.stream(starts).mapToDouble(row -> stampsS[row]).toArray());
        // One burst, as when a buffer is flushed, is not how the rest arrives.
        long bursts = IntStream.range(1, starts.length)
                .filter(packet -> starts[packet] - starts[packet - 1] > 1)
                .count();
        if (bursts < Math.max(2, starts.length / 4) || !(intervalS <= (shared ? COARSEST_STAMP_S : pauseS))) {
            return Optional.empty();
        }
        double spanS = 0;
        int rows = 0;
        for (int packet = 1; packet < starts.length; packet++) {
            double lengthS = stampsS[starts[packet]] - stampsS[starts[packet - 1]];
            if (lengthS > 0 && lengthS < 1.75 * intervalS) {
                spanS += lengthS;
                rows += starts[packet] - starts[packet - 1];
            }
        }
        double stepS = spanS / rows;
        double leadS = stampsS[starts[0]] - starts[0] * stepS - stampsS[0];
        return Optional.of(new Shape(stepS, intervalS, leadS > 1e-6 && leadS < intervalS ? leadS : 0));
    }

    private static double share(double[] values, double atMost) {
        return (double) Arrays.stream(values).filter(value -> value <= atMost).count() / values.length;
    }

    /** The time of the next sample. */
    double next(double nextStampS) {
        if (Double.isNaN(stampS)) {
            packetStampS = nextStampS;
            packetS = nextStampS + shape.leadS;
        } else if (nextStampS - stampS > shape.stepS / 2 || nextStampS < stampS - RowOrder.RESTART_S) {
            startPacket(nextStampS);
        }
        stampS = nextStampS;
        return packetS + rows++ * stepS;
    }

    /** The time of the latest sample, for a row that has none of its own; the stamp if there has been none. */
    double latest(double rowStampS) {
        return Double.isNaN(stampS) || Math.abs(rowStampS - stampS) > shape.intervalS
                ? rowStampS
                : packetS + (rows - 1) * stepS;
    }

    private void startPacket(double nextStampS) {
        double expectedS = packetS + rows * stepS;
        double errorS = nextStampS - expectedS;
        boolean broken = nextStampS < stampS || errorS > Math.max(0.1, 0.6 * shape.intervalS) + 3 * jitterS;
        if (!broken && !partial) {
            double kept = Math.min(1, MEMORY_S / measuredS);
            measuredS = kept * measuredS + nextStampS - packetStampS;
            measuredRows = kept * measuredRows + rows;
            jitterS += (Math.abs(nextStampS - packetStampS - rows * measuredS / measuredRows) - jitterS) / 16;
        }
        double correction = broken ? 0 : errorS / Math.max(5, 8 * shape.intervalS);
        stepS = measuredS / measuredRows * Math.max(0.5, Math.min(2, 1 + correction));
        packetS = broken ? nextStampS : expectedS;
        packetStampS = nextStampS;
        partial = broken;
        rows = 0;
    }
}
