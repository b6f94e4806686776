package org.sagaimu.experiments.internal;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.sagaimu.deploy.internal.fixed.Precision;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.pipeline.internal.settings.Plugins;

/**
 * The content of an experiment file.
 *
 * @param relativeTo the method whose accuracy with all labels the others are divided by, or empty
 * @param compare the method whose paired differences from the others are reported, or empty
 * @param costs whether to time each method's pretraining step
 * @param bits the fixed-point forms that each network is also scored in
 */
public record Experiment(
        String title,
        String note,
        List<Source> datasets,
        List<Method> methods,
        List<Budget> budgets,
        List<Long> seeds,
        Choices settings,
        String relativeTo,
        String compare,
        boolean costs,
        List<Precision> bits,
        Plugins plugins) {
    /** Settings from one table of the file, to lay over those before. */
    interface Choices extends UnaryOperator<Overrides> {}

    record Source(String name, String file, List<String> tasks, Choices settings, String probe) {}

    /**
     * A column of the tables.
     *
     * @param search how many trials search the weights, at the first label budget; zero for none
     * @param randomSearch whether those trials are drawn without a model
     * @param pretrainOn the name of another dataset to pretrain on, or empty
     * @param teacher the name of another method to learn from, or empty
     */
    record Method(String name, Choices settings, int search, boolean randomSearch, String pretrainOn, String teacher) {}

    /** A label rate, or a number of labels a class. */
    record Budget(double rate, int shots) {
        static final Budget ALL = new Budget(1, 0);

        String name() {
            return shots > 0
                    ? shots + " a class"
                    : BigDecimal.valueOf(rate)
                                    .movePointRight(2)
                                    .stripTrailingZeros()
                                    .toPlainString() + "%";
        }
    }

    /** One run. */
    record Cell(Source source, String task, Method method, Budget budget, long seed) {
        String name() {
            return source.name + ", " + task + ", " + method.name + ", " + budget.name() + ", seed " + seed;
        }
    }

    /** Seed by seed, so that a grid that is cut short has whole seeds. */
    List<Cell> cells() {
        List<Cell> cells = new ArrayList<>();
        for (long seed : seeds) {
            for (Source source : datasets) {
                for (String task : source.tasks) {
                    methods.stream()
                            .filter(method -> method.pretrainOn.isEmpty()
                                    || !source(method.pretrainOn).file.equals(source.file))
                            .forEach(method -> budgets(method)
                                    .forEach(budget -> cells.add(new Cell(source, task, method, budget, seed))));
                }
            }
        }
        return cells;
    }

    private Stream<Budget> budgets(Method method) {
        return Stream.concat(budgets.stream(), method.name.equals(relativeTo) ? Stream.of(Budget.ALL) : Stream.empty())
                .distinct();
    }

    Method method(String name) {
        return methods.stream()
                .filter(method -> method.name.equals(name))
                .findFirst()
                .orElseThrow();
    }

    Source source(String name) {
        return datasets.stream()
                .filter(source -> source.name.equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** The file's settings, then the dataset's, then the method's. */
    Overrides overrides(Cell cell) {
        return cell.method
                .settings
                .apply(cell.source.settings.apply(settings.apply(Overrides.of(plugins))))
                .with("task", cell.task, "tasks")
                .with("seed", Long.toString(cell.seed), "seeds")
                .with("labels.rate", Double.toString(cell.budget.rate), "label_rates")
                .with("labels.shots", Integer.toString(cell.budget.shots), "shots");
    }
}
