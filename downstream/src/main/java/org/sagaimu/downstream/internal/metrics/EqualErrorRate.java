package org.sagaimu.downstream.internal.metrics;

import java.util.stream.IntStream;

/**
 * The error of authentication at the one threshold where false accepts and false rejects are equally common. */
public final class EqualErrorRate {
    private EqualErrorRate() {}

    /** Each window claims to be each user in turn, and is accepted if that user's probability reaches the threshold. */
    static double of(int[] users, float[][] probabilities) {
        return of(claims(users, probabilities, true), claims(users, probabilities, false));
    }

    /** Takes the scores of the true and of the false claims, each ascending. */
    public static double of(double[] genuine, double[] impostor) {
        int rejected = 0;
        int turnedAway = 0;
        double falseRejects = 0;
        double gap = 1;
        while (rejected < genuine.length) {
            double threshold = turnedAway < impostor.length
                    ? Math.min(genuine[rejected], impostor[turnedAway])
                    : genuine[rejected];
            rejected = passOver(genuine, rejected, threshold);
            turnedAway = passOver(impostor, turnedAway, threshold);
            double nextRejects = (double) rejected / genuine.length;
            double nextGap = 1 - (double) turnedAway / impostor.length - nextRejects;
            if (nextGap <= 0) {
                // The two rates crossed between this threshold and the last.
                return falseRejects + (nextRejects - falseRejects) * gap / (gap - nextGap);
            }
            falseRejects = nextRejects;
            gap = nextGap;
        }
        return falseRejects;
    }

    private static int passOver(double[] sorted, int from, double threshold) {
        int next = from;
        while (next < sorted.length && !(sorted[next] > threshold)) {
            next++;
        }
        return next;
    }

    private static double[] claims(int[] users, float[][] probabilities, boolean genuine) {
        return IntStream.range(0, users.length)
                .boxed()
                .flatMapToDouble(i -> IntStream.range(0, probabilities[i].length)
                        .filter(claimed -> (claimed == users[i]) == genuine)
                        .mapToDouble(claimed -> probabilities[i][claimed]))
                .sorted()
                .toArray();
    }
}
