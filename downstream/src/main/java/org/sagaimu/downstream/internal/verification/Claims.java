package org.sagaimu.downstream.internal.verification;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.data.internal.Split;
import org.sagaimu.downstream.internal.metrics.EqualErrorRate;
import org.sagaimu.downstream.internal.metrics.Interval;

/** Windows that each claim to be every enrolled person in turn. A claim is accepted if its score is above the threshold. */
public final class Claims {
    /** Each window makes as many claims as there are people, so their number is bounded. */
    private static final int MAX_WINDOWS = 5000;

    private static final int MIN_WINDOWS_PER_PERSON = 20;

    /** For each window, the number of its person. The enrolled ones come first. */
    private final int[] claimants;
    /** {@code [enrolled person][window]}. */
    private final double[][] scores;

    private final double[] genuine;
    private final double[] impostor;

    /** The shares of the false claims that are accepted and of the true ones that are rejected. NaN where there are none. */
    public record Errors(double threshold, double falseAcceptRate, double falseRejectRate) {}

    Claims(int[] claimants, double[][] scores) {
        this.claimants = claimants;
        this.scores = scores;
        genuine = sorted(true, person -> true);
        impostor = sorted(false, person -> true);
    }

    /** Of the unit embeddings of each person's windows. Those who are not enrolled make false claims alone. */
    public static Claims of(People people, NavigableMap<String, float[][]> embeddings) {
        List<String> names = Stream.concat(people.templates().keySet().stream(), embeddings.keySet().stream())
                .distinct()
                .toList();
        int each = Math.max(MIN_WINDOWS_PER_PERSON, MAX_WINDOWS / Math.max(1, embeddings.size()));
        List<float[]> windows = new ArrayList<>();
        IntStream.Builder claimants = IntStream.builder();
        embeddings.forEach(
                (name, own) -> Split.evenSample(Arrays.asList(own), each).forEach(window -> {
                    windows.add(window);
                    claimants.add(names.indexOf(name));
                }));
        float[][] all = windows.toArray(float[][]::new);
        return new Claims(
                claimants.build().toArray(),
                people.templates().keySet().stream()
                        .map(name -> people.scores(name, all))
                        .toArray(double[][]::new));
    }

    private double[] sorted(boolean own, IntPredicate kept) {
        return IntStream.range(0, scores.length)
                .filter(kept)
                .mapToObj(claimed -> IntStream.range(0, claimants.length)
                        .filter(window -> (claimants[window] == claimed) == own && kept.test(claimants[window]))
                        .mapToDouble(window -> scores[claimed][window]))
                .flatMapToDouble(stream -> stream)
                .sorted()
                .toArray();
    }

    /** How many claims are true. */
    public int genuine() {
        return genuine.length;
    }

    /** How many are false. */
    public int impostor() {
        return impostor.length;
    }

    /** How many people make claims. */
    public int people() {
        return (int) Arrays.stream(claimants).distinct().count();
    }

    /** NaN unless there are claims of both kinds. */
    public double equalErrorRate() {
        return equalErrorRate(genuine, impostor);
    }

    private static double equalErrorRate(double[] genuine, double[] impostor) {
        return genuine.length == 0 || impostor.length == 0 ? Double.NaN : EqualErrorRate.of(genuine, impostor);
    }

    /** Of the equal error rate. The jackknife leaves out each person's claims together with their template. */
    public Interval interval() {
        return Interval.of(
                equalErrorRate(),
                claimants,
                kept -> equalErrorRate(sorted(true, kept), sorted(false, kept)),
                genuine.length);
    }

    /** The lowest threshold that accepts at most this share of the false claims. There must be some. */
    public double threshold(double falseAccepts) {
        return impostor[impostor.length - 1 - (int) Math.min(impostor.length - 1.0, falseAccepts * impostor.length)];
    }

    /** What a threshold gives. */
    public Errors at(double threshold) {
        return new Errors(threshold, shareAbove(impostor, threshold), 1 - shareAbove(genuine, threshold));
    }

    private static double shareAbove(double[] scores, double threshold) {
        return (double) Arrays.stream(scores).filter(score -> score > threshold).count() / scores.length;
    }
}
