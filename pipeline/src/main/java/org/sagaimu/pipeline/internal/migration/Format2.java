package org.sagaimu.pipeline.internal.migration;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.util.Map;

/** What settings format 2, of release 0.3.0, changes. */
public final class Format2 {
    /** The new keys, components' options included, with the values that leave a run of format 1 as it was. */
    static final Map<String, JsonNode> ADDED = Migrations.values("""
            data.date_order = ""
            labels.audit = ""
            labels.equal_shares = true
            window.max_gap_s = 0.0
            pretrain.views.masked = 0.0
            pretrain.grouped_negatives = true
            finetune.views.masked = 0.0
            wear.still_g = 0.015
            wear.non_wear_minutes = 0.0
            wear.calibrate = false
            timeline.decode = false
            timeline.background = "other"
            timeline.window_scale = 1.0
            timeline.duration_scale = 1.0
            """);

    private static final int LENGTH = 120;

    private Format2() {}

    /** Turns today's defaults into those of format 1, which left no window's length to the labels. */
    public static void restoreDefaults(Map<String, JsonNode> defaults) {
        defaults.putAll(ADDED);
        defaults.replace("window.length", IntNode.valueOf(0), IntNode.valueOf(LENGTH));
    }

    /**
     * The seconds that format 1's fixed counts came to under a run's windows: 15 samples for gravity, and 8 and 4 windows
     * for the positives. A run from a backbone's file uses none of them, and so gets those of the default windows.
     */
    public static Map<String, JsonNode> durations(Map<String, JsonNode> run) {
        Map<String, JsonNode> used = value(run, "pretrain.file").asText().isEmpty() ? run : Map.of();
        double rateHz = Math.max(1, value(used, "window.rate_hz").asDouble(20));
        double length = value(used, "window.length").asDouble() > 0
                ? value(used, "window.length").asDouble()
                : LENGTH;
        double stride = value(used, "hierarchy.low").asText("none").equals("none")
                ? Math.max(
                        1,
                        Math.round(length * (1 - value(used, "window.overlap").asDouble(0))))
                : value(used, "hierarchy.length").asDouble(50);
        return Migrations.values("""
                conv_attention.gravity_radius_s = %s
                pretrain.wearer_reach_s = %s
                pretrain.contrast_reach_s = %s
                """.formatted(15 / rateHz, 8 * stride / rateHz, 4 * stride / rateHz));
    }

    private static JsonNode value(Map<String, JsonNode> run, String key) {
        return run.getOrDefault(key, MissingNode.getInstance());
    }
}
