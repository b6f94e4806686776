package org.sagaimu.experiments.internal;

import java.nio.file.Path;
import java.util.Optional;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.measure.Workers;
import org.sagaimu.pipeline.internal.migration.resume.StoredGrid;
import org.sagaimu.pipeline.internal.text.FileKey;
import org.sagaimu.pipeline.internal.tuning.Journals;
import org.sagaimu.pipeline.internal.tuning.SearchKind;
import org.sagaimu.pipeline.internal.tuning.SearchPlan;
import org.sagaimu.pipeline.internal.tuning.Tuner;
import org.sagaimu.pretrain.internal.BackboneCache;

/**
 * The search of one cell. The cells of all label budgets share its trials, but each searches its own head.
 *
 * @param shared the cell's run with the first label budget
 * @param folder where the journals are
 */
record GridSearch(Plan run, Plan shared, SearchPlan plan, SearchKind kind, Tuner tuner, Path folder) {
    /** Of the kind that its stored trials have, or else of the fullest that suits it. */
    static GridSearch of(Plan run, Plan shared, Experiment.Method method, Path folder) {
        SearchPlan plan = SearchPlan.ofTrials(method.search(), method.randomSearch());
        // A grid's teacher is trained after the search, and the head's trials cannot do without it.
        SearchKind limit = method.teacher().isEmpty() ? SearchKind.FULL : SearchKind.RUNGS;
        SearchKind kind = new StoredGrid(folder).kind(shared, plan).orElseGet(() -> plan.kind(shared, limit));
        return new GridSearch(run, shared, plan, kind, new Tuner(run, shared, plan, kind), folder);
    }

    /** Its kind, if its stored trials decide that. */
    Optional<SearchKind> storedKind() {
        return new StoredGrid(folder).kind(shared, plan);
    }

    /** Whether its stored trials are of a simpler kind than its run allows. */
    boolean simplified() {
        return kind != plan.kind(shared, SearchKind.FULL) && storedKind().isPresent();
    }

    /** This search of a simpler kind, unless its stored trials decide that. */
    GridSearch limitedTo(SearchKind limit) {
        return limit.compareTo(kind) >= 0 || storedKind().isPresent()
                ? this
                : new GridSearch(run, shared, plan, limit, new Tuner(run, shared, plan, limit), folder);
    }

    /** Of all that the shared trials depend on. */
    String key() {
        return new StoredGrid(folder)
                .searchKey(shared, plan, kind)
                .orElseGet(() -> FileKey.of(
                        shared.key(), kind, plan.random(), plan.limits().trials()));
    }

    /** Runs or resumes it. The head's journal is named by the key of the cell's result. */
    Tuner.Result run(String resultKey, BackboneCache cache, Workers workers, Machine machine) {
        AtomicFiles.write(file(key(), ".toml"), plan.description(shared, kind));
        return tuner.run(new Journals(file(key(), ".jsonl"), file(resultKey, "-head.jsonl")), cache, workers, machine);
    }

    private Path file(String key, String ending) {
        return folder.resolve("search-" + key + ending);
    }
}
