package org.sagaimu.experiments.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.measure.Workers;
import org.sagaimu.pipeline.internal.settings.Additions;
import org.sagaimu.pipeline.internal.tuning.Journals;
import org.sagaimu.pipeline.internal.tuning.SearchFormat;
import org.sagaimu.pipeline.internal.tuning.SearchPlan;
import org.sagaimu.pipeline.internal.tuning.Tuner;
import org.sagaimu.pretrain.internal.BackboneCache;

/**
 * The search of one cell. The cells of all label budgets share its trials, but each searches its own head.
 *
 * @param shared the cell's run with the first label budget
 * @param newest the format that a new search of this cell has
 * @param folder where the journals are
 */
record GridSearch(
        Plan run, Plan shared, SearchPlan plan, SearchFormat newest, SearchFormat format, Tuner tuner, Path folder) {
    /** In the format of its journal, if it has one. */
    static GridSearch of(Plan run, Plan shared, Experiment.Method method, Path folder) {
        SearchPlan plan = SearchPlan.ofTrials(method.search(), method.randomSearch());
        // A grid's teacher is trained after the search, and the head's trials cannot do without it.
        SearchFormat newest =
                plan.format(shared, method.teacher().isEmpty() ? SearchFormat.RUNGS_THEN_HEAD : SearchFormat.RUNGS);
        SearchFormat format = Arrays.stream(SearchFormat.values())
                .filter(stored -> Files.exists(file(folder, key(shared, plan, stored), ".jsonl")))
                .findFirst()
                .orElse(newest);
        return new GridSearch(run, shared, plan, newest, format, new Tuner(run, shared, plan, format), folder);
    }

    /** Whether an earlier release started it, in a format that it would not have today. */
    boolean outdated() {
        return format != newest;
    }

    /** This search in an older format, unless it has been started. */
    GridSearch noNewerThan(SearchFormat older) {
        return older.compareTo(format) >= 0 || Files.exists(file(folder, key(), ".jsonl"))
                ? this
                : new GridSearch(run, shared, plan, newest, older, new Tuner(run, shared, plan, older), folder);
    }

    /** Of all that the shared trials depend on. */
    String key() {
        return key(shared, plan, format);
    }

    private static String key(Plan shared, SearchPlan plan, SearchFormat format) {
        return ResultKey.of(
                Additions.leaveOut(plan.description(shared, format)),
                Integer.toString(plan.limits().trials()));
    }

    /** Runs or resumes it. The head's journal is named by the key of the cell's result. */
    Tuner.Result run(String resultKey, BackboneCache cache, Workers workers, Machine machine) {
        AtomicFiles.write(file(folder, key(), ".toml"), plan.description(shared, format));
        Journals journals = new Journals(file(folder, key(), ".jsonl"), file(folder, resultKey, "-head.jsonl"));
        return tuner.run(journals, cache, workers, machine);
    }

    private static Path file(Path folder, String key, String ending) {
        return folder.resolve("search-" + key + ending);
    }
}
