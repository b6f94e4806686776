package org.sagaimu.pipeline.internal.settings;

import java.util.Map;

/** The standard names of some settings. Stored runs have the older names, which therefore stay the ones that are written. */
public final class Aliases {
    private static final Map<String, String> STORED = Map.of(
            "optimizer",
            "optimiser",
            "lr_schedule",
            "decay",
            "backbone_lr_multiplier",
            "backbone_pace",
            "augmentation.shift",
            "views.shift",
            "augmentation.rotation_degrees",
            "views.rotation_degrees",
            "augmentation.warp",
            "views.warp",
            "augmentation.mirror",
            "views.mirror");

    private Aliases() {}

    /** The name that a key is stored under. */
    public static String stored(String key) {
        String[] parts = key.split("\\.", 2);
        String stored = parts.length < 2 ? key : parts[0] + "." + STORED.getOrDefault(parts[1], parts[1]);
        return Presets.BASE.containsKey(stored) ? stored : key;
    }
}
