package org.sagaimu.pipeline.internal.migration.resume;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.sagaimu.pipeline.internal.migration.Format1;
import org.sagaimu.pipeline.internal.migration.Migrations;
import org.sagaimu.pipeline.internal.settings.Presets;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.text.Toml;

/** The {@code run.toml} or {@code campaign.toml} in a job's folder, which an earlier release may have written. */
public final class StoredJob {
    /** The table of a campaign.toml that has the settings. */
    private static final String SETTINGS = "settings";

    /** The key of a campaign.toml that has the fingerprint of the inputs. */
    private static final String DATA = "data";

    private StoredJob() {}

    /** The settings to go on with: the given ones, under the defaults that the file's job was started with. */
    public static Settings resuming(Path file, Settings given) {
        if (!Files.isRegularFile(file)) {
            return given;
        }
        Map<String, JsonNode> stored = settings(Toml.parse(file.toString(), Toml.text(file)));
        if (!Migrations.isEarlier(stored) || !Presets.RECIPES.contains(given.recipe())) {
            return given;
        }
        Map<String, JsonNode> today = EarlierDefaults.today(given);
        // A stored value that is today's default was chosen, or was the default already.
        Predicate<String> kept = key -> Toml.same(Objects.requireNonNull(today.get(key)), stored.get(key));
        return (Format1.predatesWearerTasks(stored) ? EarlierDefaults.SPECTRAL : EarlierDefaults.SAME_FOR_ALL_TASKS)
                .apply(given, kept);
    }

    /** Whether the same data still give the fingerprint that the file's job stored. If not, they are taken to be unchanged. */
    public static boolean hasComparableFingerprint(Path file) {
        Map<String, JsonNode> stored = settings(Toml.parse(file.toString(), Toml.text(file)));
        return !Migrations.isEarlier(stored) || !Format1.resampledEachWindow(stored);
    }

    /** How the file's job differs from the one that {@code text} describes, as a phrase for each key. */
    public static List<String> differences(Path file, String text) {
        JsonNode stored = Toml.parse(file.toString(), Toml.text(file));
        JsonNode current = Toml.parse(file.toString(), text);
        if (stored.has(DATA) && stored.has(SETTINGS) && !hasComparableFingerprint(file)) {
            ((ObjectNode) stored).set(DATA, current.get(DATA));
        }
        JsonNode upgraded = Toml.tree(Migrations.comparable(settings(stored), settings(current)));
        return Toml.differences(
                stored.has(SETTINGS) ? ((ObjectNode) stored).set(SETTINGS, upgraded) : upgraded, current);
    }

    private static Map<String, JsonNode> settings(JsonNode file) {
        return Toml.flatten(file.has(SETTINGS) ? file.get(SETTINGS) : file);
    }
}
