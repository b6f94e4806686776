package org.sagaimu.search.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** What the finished trials say about the score anywhere in their space. */
public final class Posterior {
    private static final double Z_95 = 1.959964;

    /**
     * What the score gains when one setting moves from one value to another, with the others at the centre of the space.
     *
     * @param margin half the width of the 95% credible interval
     */
    public record Effect(String key, JsonNode from, JsonNode to, double gain, double margin) {}

    private final Space space;

    /** Fitted to standardised scores. */
    private final Surrogate surrogate;

    /** The deviation that the scores were divided by. */
    private final double scale;

    /** At least one trial must have a score. A failed one counts as the worst so far, so that the search moves away. */
    Posterior(Space space, List<Trial> trials, boolean sparse) {
        List<Score> results =
                trials.stream().flatMap(trial -> trial.result().stream()).toList();
        Score worst = Collections.min(results, Comparator.comparingDouble(Score::value));
        List<Score> scores =
                trials.stream().map(trial -> trial.result().orElse(worst)).toList();
        Score mean = Score.mean(scores);
        this.space = space;
        scale = Math.max(
                1e-9,
                Math.sqrt(StatUtils.variance(
                        scores.stream().mapToDouble(Score::value).toArray())));
        List<Surrogate.Observation> observations = IntStream.range(0, trials.size())
                .mapToObj(i -> {
                    Score centred = scores.get(i).minus(mean);
                    return new Surrogate.Observation(
                            trials.get(i).coordinates(),
                            centred.value() / scale,
                            Math.pow(centred.standardError() / scale, 2));
                })
                .toList();
        surrogate = sparse ? new SparseFit(space, observations).surrogate() : Surrogate.fit(observations);
    }

    Surrogate surrogate() {
        return surrogate;
    }

    double scale() {
        return scale;
    }

    /** The effect of each setting. */
    List<Effect> effects() {
        return space.contrasts().stream()
                .map(contrast -> {
                    Surrogate.Belief change = surrogate.change(contrast.from(), contrast.to());
                    return new Effect(
                            contrast.key(),
                            Objects.requireNonNull(space.values(contrast.from()).get(contrast.key())),
                            Objects.requireNonNull(space.values(contrast.to()).get(contrast.key())),
                            scale * change.mean(),
                            scale * change.deviation() * Z_95);
                })
                .toList();
    }
}
