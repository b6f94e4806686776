package org.sagaimu.search.internal;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Which trial a search chooses. The default settings win, unless the best other trial beats them by more than one standard
 * error.
 *
 * @param gain of that other trial over the defaults; none unless both have a score
 */
public record Verdict(Trial winner, @Nullable Score gain) {
    /** Chooses among at least one trial with a score. The best comes first. */
    public static Verdict of(List<Trial> ranked) {
        Optional<Trial> defaults = ranked.stream().filter(Trial::hasDefaults).findFirst();
        Optional<Trial> challenger =
                ranked.stream().filter(trial -> !trial.hasDefaults()).findFirst();
        if (defaults.isEmpty() || challenger.isEmpty()) {
            return new Verdict(ranked.get(0), null);
        }
        Score gain = challenger
                .get()
                .result()
                .orElseThrow()
                .minus(defaults.get().result().orElseThrow());
        return new Verdict(gain.value() > gain.standardError() ? challenger.get() : defaults.get(), gain);
    }
}
