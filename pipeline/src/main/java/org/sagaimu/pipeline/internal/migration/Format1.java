package org.sagaimu.pipeline.internal.migration;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import org.sagaimu.pipeline.internal.text.Resources;

/** Settings format 1, of the releases up to 0.2.0. It gained keys and changed defaults without a new number. */
public final class Format1 {
    /** The keys that such a file may lack, with the values that leave its run as it was. */
    static final Map<String, JsonNode> ADDED = Migrations.values(Resources.text("migration/format-1.toml"));

    private Format1() {}

    /** Whether stored settings are from when the default recipe was the one that is now named spectral. */
    public static boolean predatesWearerTasks(Map<String, JsonNode> stored) {
        return !stored.containsKey("pretrain.neighbours");
    }

    /** Whether the run's windows overlap. Each was then resampled on its own, and so had other last digits than it has now. */
    public static boolean resampledEachWindow(Map<String, JsonNode> stored) {
        JsonNode overlap = stored.get("window.overlap");
        return overlap != null && overlap.asDouble() > 0;
    }

    /** The keys that say nothing of a stored run. With a backbone's file, they may name the method's network and not the file's. */
    static List<String> unreliableKeys(Map<String, JsonNode> stored) {
        JsonNode file = stored.get("pretrain.file");
        return file == null || file.asText().isEmpty()
                ? List.of()
                : List.of("pretrain.backbone", "resnet.filters", "conv_attention.gravity_radius_s");
    }
}
