package org.sagaimu.pipeline.internal.migration.resume;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.measure.Run;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.tuning.SearchKind;
import org.sagaimu.pipeline.internal.tuning.SearchPlan;

/** Finds what an earlier release left in the {@code runs} folder of a grid. Its files keep their names. */
public record StoredGrid(Path folder) {
    /** The defaults that a grid's cells run under. */
    public interface Defaults {
        /** A cell's settings. */
        Settings resolve(Overrides choices);
    }

    /**
     * The defaults that the grid was started under, so that no table mixes two.
     *
     * @param started whether a cell, planned under some defaults, has a stored result or search
     */
    public <C> Defaults defaults(List<C> cells, Function<C, Overrides> choices, BiPredicate<C, Defaults> started) {
        List<Defaults> all = Stream.concat(
                        Arrays.stream(EarlierDefaults.values())
                                .<Defaults>map(earlier -> own -> earlier.apply(own.resolve(), own::chooses)),
                        Stream.<Defaults>of(Overrides::resolve))
                .toList();
        for (int i = 0; Files.isDirectory(folder) && i < all.size() - 1; i++) {
            for (C cell : cells) {
                Overrides own = choices.apply(cell);
                try {
                    // A cell that the next defaults leave as it is cannot tell the two apart.
                    if (!all.get(i).resolve(own).equals(all.get(i + 1).resolve(own))
                            && started.test(cell, all.get(i))) {
                        return all.get(i);
                    }
                } catch (BadInputException onlyToday) {
                    // The cell cannot run under those defaults, so it was not started under them.
                }
            }
        }
        return Overrides::resolve;
    }

    /** The kind of a search whose trials are stored. */
    public Optional<SearchKind> kind(Plan shared, SearchPlan plan) {
        return Arrays.stream(SearchKind.values())
                .filter(kind -> searchKey(shared, plan, kind).isPresent())
                .findFirst();
    }

    /** The key that the trials of a search are stored under. */
    public Optional<String> searchKey(Plan shared, SearchPlan plan, SearchKind kind) {
        return Optional.of(Format1Keys.search(shared, plan, kind)).filter(key -> has("search-" + key + ".jsonl"));
    }

    /** The key that the result of a run without a search is stored under. */
    public Optional<String> resultKey(Run run) {
        return stored(Format1Keys.result(run, ""));
    }

    /** The key that the result of a searched run, or the trials of its head, are stored under. */
    public Optional<String> resultKey(Run run, Plan shared, SearchPlan plan, SearchKind kind) {
        return stored(Format1Keys.result(run, Format1Keys.search(shared, plan, kind)));
    }

    private Optional<String> stored(String key) {
        return has(key + ".json") || has("search-" + key + "-head.jsonl") ? Optional.of(key) : Optional.empty();
    }

    private boolean has(String name) {
        return Files.exists(folder.resolve(name));
    }
}
