package org.sagaimu.pipeline.internal.settings;

import java.util.Map;

/** Second names of some settings. Either name is read, and the one in the base settings is written. */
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
            "views.mirror",
            "augmentation.masked",
            "views.masked");

    private Aliases() {}

    /** The name that a key is stored under. */
    public static String stored(String key) {
        String[] parts = key.split("\\.", 2);
        String stored = parts.length < 2 ? key : parts[0] + "." + STORED.getOrDefault(parts[1], parts[1]);
        return Presets.BASE.containsKey(stored) ? stored : key;
    }
}
