package org.sagaimu.pipeline.internal.settings;

import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.sagaimu.pipeline.internal.text.Toml;

/**
 * Stored runs, journals and caches are recognised by the text of their settings. A setting from a later release is
 * left out of that text while it has its base value, so that what an earlier release stored is still recognised.
 */
public final class Additions {
    private static final Set<String> NEUTRAL_LINES = Overrides.NONE
            .with("recipe", "paper", "the base settings")
            .resolve()
            .toml()
            .lines()
            .filter(line -> Presets.isAddition(line.substring(0, line.indexOf(' '))))
            .collect(Collectors.toUnmodifiableSet());

    private Additions() {}

    /** Takes what {@link Toml#write} made of the settings, alone or under the key {@code settings}. */
    public static String leaveOut(String toml) {
        return keep(toml, line -> !NEUTRAL_LINES.contains(line.replaceFirst("^settings\\.", "")));
    }

    /** One table of the settings as text, without its additions. */
    public static String table(String name, Object table) {
        return keep(Toml.write(table), line -> !NEUTRAL_LINES.contains(name + "." + line));
    }

    private static String keep(String toml, Predicate<String> kept) {
        return toml.lines().filter(kept).map(line -> line + "\n").collect(Collectors.joining());
    }
}
