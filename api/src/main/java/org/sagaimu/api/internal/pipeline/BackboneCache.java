package org.sagaimu.api.internal.pipeline;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.settings.Additions;
import org.sagaimu.api.internal.settings.Settings;
import org.sagaimu.data.internal.Sha256;
import org.sagaimu.downstream.internal.model.Backbone;
import org.sagaimu.downstream.internal.model.Provenance;

/** Backbones under a key of all that decides them. The task and the labels do not, so those share one. */
public final class BackboneCache {
    private final Path folder;
    private final Map<Path, Object> locks = new ConcurrentHashMap<>();

    private BackboneCache(Path folder) {
        this.folder = folder;
    }

    /** In the folder that was asked for, or else inside the job's own. */
    public static BackboneCache in(@Nullable Path folder, Path out) {
        return new BackboneCache(folder != null ? folder : out.resolve("backbones"));
    }

    public @Nullable Backbone backbone(Setup setup, Machine machine) {
        Path file = file(setup);
        synchronized (locks.computeIfAbsent(file, key -> new Object())) {
            return Pretrainer.backbone(setup, machine, file);
        }
    }

    public Path file(Setup setup) {
        Settings settings = setup.settings();
        Provenance origin = setup.provenance();
        String key = String.join(
                        "\n",
                        origin.data(),
                        origin.trainingPart(),
                        Additions.table("pretrain", settings.pretrain()),
                        settings.pretrainingSeed() + " " + settings.engine())
                + laterChoices(setup);
        return folder.resolve(Sha256.hex(key).substring(0, 20) + ".safetensors");
    }

    /** Empty for a backbone that the first release could make, whose key must stay. */
    private static String laterChoices(Setup setup) {
        Settings settings = setup.settings();
        Settings.Video video = settings.video();
        return Additions.table("resnet", settings.resnet())
                + (settings.hierarchy().used()
                        ? " in windows of " + settings.hierarchy().length()
                        : "")
                + (settings.aligns()
                        ? setup.fingerprintOfVideo() + List.of(video.source(), video.loss(), video.shuffle())
                        : "");
    }
}
