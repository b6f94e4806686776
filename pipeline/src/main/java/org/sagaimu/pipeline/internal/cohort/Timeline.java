package org.sagaimu.pipeline.internal.cohort;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.UtcOffsets;
import org.sagaimu.data.internal.WallClock;
import org.sagaimu.downstream.internal.prediction.ModelRunner;

/**
 * The bouts of one recording, with the time in which it was not worn.
 *
 * @param user the recording's name if its user is unknown
 */
public record Timeline(String user, String recording, UtcOffsets offsets, List<Bout> bouts) {
    /** The count of a bout that is not periodic, or was not counted. */
    public static final int NO_COUNT = -1;

    private static final double DAY_S = 86_400;

    /** A time of one class, in seconds on the recording's clock. */
    public record Bout(double startS, double endS, String label, double probability, int count) {
        /** A row of a model with these classes, under its most probable one. */
        public static Bout of(ModelRunner.Entry row, List<String> classes, int count) {
            int best = row.label();
            return new Bout(row.startS(), row.endS(), classes.get(best), row.probabilities()[best], count);
        }
    }

    /**
     * The part of a bout that lies in one of the wearer's days.
     *
     * @param day empty if the clock has no dates
     * @param fromS seconds from that day's midnight or, without one, from the recording's start
     * @param first whether the bout starts with it
     */
    public record Piece(Bout bout, String day, double fromS, double durationS, boolean first) {}

    /** Of live input, whose samples are gone, so that non-wear cannot be told. */
    public static Timeline ofLive(List<String> classes, List<ModelRunner.Entry> bouts) {
        return new Timeline(
                "live input",
                "",
                UtcOffsets.LOCAL,
                bouts.stream().map(bout -> Bout.of(bout, classes, NO_COUNT)).toList());
    }

    /** A warning for each user of whom two recordings with dates cover the same time, as two devices worn together do. */
    public static List<String> overlaps(List<Timeline> timelines) {
        List<Timeline> dated = timelines.stream()
                .filter(one -> !one.bouts.isEmpty()
                        && WallClock.of(one.bouts.get(0).startS).isPresent())
                .sorted(Comparator.comparing(Timeline::user).thenComparingDouble(one -> one.bouts.get(0).startS))
                .toList();
        return IntStream.range(1, dated.size())
                .filter(i -> {
                    List<Bout> earlier = dated.get(i - 1).bouts;
                    return dated.get(i).user.equals(dated.get(i - 1).user)
                            && dated.get(i).bouts.get(0).startS < earlier.get(earlier.size() - 1).endS - 1;
                })
                .mapToObj(i -> dated.get(i - 1).recording + " and " + dated.get(i).recording
                        + " cover the same time, which counts twice in their user's totals.")
                .toList();
    }

    /** The bouts, cut at each midnight. */
    public List<Piece> pieces() {
        List<Piece> pieces = new ArrayList<>();
        double originS = bouts.stream().mapToDouble(Bout::startS).min().orElse(0);
        for (Bout bout : bouts) {
            for (double fromS = bout.startS; fromS < bout.endS; ) {
                boolean dated = WallClock.of(fromS).isPresent();
                double toS = dated ? Math.min(bout.endS, offsets.nextBoundaryS(fromS)) : bout.endS;
                double localS = offsets.localS(fromS);
                pieces.add(new Piece(
                        bout,
                        dated ? LocalDate.ofEpochDay((long) (localS / DAY_S)).toString() : "",
                        dated ? localS % DAY_S : fromS - originS,
                        toS - fromS,
                        fromS == bout.startS));
                fromS = toS;
            }
        }
        return pieces;
    }
}
