package org.sagaimu.pipeline.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.sagaimu.data.internal.Fingerprint;
import org.sagaimu.pipeline.internal.settings.Registry;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.text.FileKey;
import org.sagaimu.pipeline.internal.text.Toml;
import org.sagaimu.pretrain.internal.Pretraining;
import org.sagaimu.pretrain.internal.task.Corpus;
import org.sagaimu.pretrain.internal.video.VideoOptions;

/**
 * The key of a pretraining in a cache. It is derived from the records that {@link Pretraining} is made of, so a new
 * option is part of it without being listed.
 */
public final class BackboneKey {
    /** Raise it when the same settings come to give other weights, so that no cached backbone is reused. */
    private static final int VERSION = 3;

    private BackboneKey() {}

    /** The task and the sampled labels are no part of it, so runs that differ in those share a backbone. */
    public static String of(Setup setup) {
        Settings settings = setup.settings();
        Corpus corpus = setup.unlabelled();
        VideoOptions video = settings.video();
        Map<String, JsonNode> options = new TreeMap<>(Toml.flatten(Map.of("pretrain", settings.pretrain())));
        settings.pretrainingComponents().forEach(component -> options.putAll(Registry.options(component)));
        return FileKey.of(
                VERSION,
                setup.expectsMoreLabels()
                        ? Fingerprint.ofSamples(setup.data())
                        : setup.data().fingerprint(),
                setup.data().windowing().axes(),
                Arrays.toString(corpus.windows()),
                Arrays.toString(corpus.wearers()),
                Arrays.toString(corpus.devices()),
                options,
                settings.pretrainingSeed(),
                settings.engine(),
                Registry.codeChecksum(settings.pretrainingComponents()),
                settings.architecture().hierarchical() ? settings.hierarchy().length() : 0,
                settings.pretrain().aligns()
                        ? List.of(
                                setup.clips().fingerprint(setup.data()), video.source(), video.loss(), video.shuffle())
                        : "");
    }
}
