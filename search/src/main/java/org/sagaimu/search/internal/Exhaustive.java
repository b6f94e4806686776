package org.sagaimu.search.internal;

import com.fasterxml.jackson.databind.node.TextNode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;

/** Tries every combination of some choices, where they are too few for a model to help. */
public final class Exhaustive {
    private Exhaustive() {}

    /** Runs the trials that the journal lacks, the defaults first. Returns those that have a score, the best first. */
    public static List<Trial> run(Space space, Journal journal, Study.Evaluator evaluator, Consumer<Trial> onFinished) {
        List<double[]> positions = List.of(new double[0]);
        for (Dimension dimension : space.dimensions()) {
            Dimension.Choice choice = (Dimension.Choice) dimension;
            positions = positions.stream()
                    .flatMap(first -> choice.options().stream()
                            .map(option -> MathArrays.concatenate(
                                    first, choice.position(Map.of(choice.key(), TextNode.valueOf(option))))))
                    .toList();
        }
        List<double[]> ordered = Stream.concat(
                        Stream.of(space.centre()),
                        positions.stream().filter(position -> !Arrays.equals(position, space.centre())))
                .toList();
        for (int number = 1; number <= ordered.size(); number++) {
            if (!journal.has(number)) {
                Trial trial = Trial.run(number, new Sampler.Proposal(ordered.get(number - 1), null), space, evaluator);
                journal.append(trial);
                onFinished.accept(trial);
            }
        }
        return Trial.byScore(journal.trials());
    }
}
