package org.sagaimu.pretrain.internal.task;

import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.Seeds;
import org.sagaimu.data.BadInputException;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.train.Objective;

/** Fills a few examples before training, to refuse a task that would otherwise train on nothing without a word. */
public final class ExampleCheck {
    /** Enough to see a loss that only some examples take part in. */
    private static final int EXAMPLES = 256;

    private ExampleCheck() {}

    /** Refuses inputs that are all zero or not finite, and a loss that never gets a target or a weight. */
    public static void require(Objective objective) {
        List<Term> terms = objective.terms();
        Example example = new Example(objective.graph(), terms);
        boolean hasInput = false;
        boolean[] trained = new boolean[terms.size()];
        for (int number = 0; number < EXAMPLES; number++) {
            example.reseed(Seeds.derive(0, number));
            objective.fill((int) ((long) number * objective.items() / EXAMPLES), number % objective.views(), example);
            hasInput |= any(example.input(), value -> value != 0);
            if (any(example.input(), value -> !Double.isFinite(value))) {
                throw refusal("an input holds a value that is not finite");
            }
            for (int term = 0; term < trained.length; term++) {
                trained[term] |= terms.get(term).weight() == 0
                        || hasWhatItNeeds(terms.get(term).loss(), term, example);
            }
        }
        if (!hasInput) {
            throw refusal("every input is zero");
        }
        IntStream.range(0, trained.length)
                .filter(term -> !trained[term])
                .findFirst()
                .ifPresent(term -> {
                    throw refusal("the loss " + terms.get(term).output() + " never gets a target, or a hidden value");
                });
    }

    private static boolean hasWhatItNeeds(Loss loss, int term, Example example) {
        if (loss instanceof Loss.CrossEntropy) {
            return any(example.target(term), value -> value != 0);
        }
        return !(loss instanceof Loss.SquaredError) || any(example.weight(term), value -> value != 0);
    }

    private static boolean any(float[] values, DoublePredicate test) {
        return IntStream.range(0, values.length).anyMatch(i -> test.test(values[i]));
    }

    private static BadInputException refusal(String cause) {
        return new BadInputException(
                "pretraining's first examples", cause, "Correct what the pretext task or the mask writes");
    }
}
