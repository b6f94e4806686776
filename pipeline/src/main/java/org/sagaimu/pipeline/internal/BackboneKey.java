package org.sagaimu.pipeline.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sagaimu.core.internal.Sha256;
import org.sagaimu.data.internal.Fingerprint;
import org.sagaimu.pipeline.internal.settings.Additions;
import org.sagaimu.pipeline.internal.settings.Registry;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.text.Toml;
import org.sagaimu.pretrain.internal.Pretraining;
import org.sagaimu.pretrain.internal.task.Corpus;
import org.sagaimu.pretrain.internal.video.VideoOptions;
import org.sagaimu.spi.Component;

/**
 * The key of a pretraining in a cache. It is derived from the records that {@link Pretraining} is made of, so a new
 * option is part of it without being listed. A key that an earlier release could make is still the same.
 */
public final class BackboneKey {
    private BackboneKey() {}

    /** The task and the sampled labels are no part of it, so runs that differ in those share a backbone. */
    public static String of(Setup setup) {
        Settings settings = setup.settings();
        Corpus corpus = setup.unlabelled();
        VideoOptions video = settings.video();
        String key = String.join(
                        "\n",
                        setup.expectsMoreLabels()
                                ? Fingerprint.ofSamples(setup.data())
                                : setup.data().fingerprint(),
                        Sha256.hex(Arrays.toString(corpus.windows())),
                        Additions.table("pretrain", settings.pretrain()),
                        settings.pretrainingSeed() + " " + settings.engine().toUpperCase(Locale.ROOT))
                + setup.data().windowing().axes()
                + componentOptions(settings)
                + Registry.codeChecksum(settings.pretrainingComponents())
                + (settings.architecture().hierarchical()
                        ? " in windows of " + settings.hierarchy().length()
                        : "")
                + (settings.pretrain().aligns()
                        ? setup.clips().fingerprint(setup.data())
                                + List.of(video.source(), video.loss(), video.shuffle())
                        : "")
                + (Released.ignoresWearers(settings)
                        ? ""
                        : Sha256.hex(Arrays.toString(corpus.wearers()) + Arrays.toString(corpus.devices())));
        return Sha256.hex(key).substring(0, 20);
    }

    /** Without those that are in the table {@code pretrain} already. Released keys have the ResNet's without its name. */
    private static String componentOptions(Settings settings) {
        Map<String, JsonNode> options = new LinkedHashMap<>();
        settings.pretrainingComponents().forEach(component -> options.putAll(Registry.options(component)));
        options.keySet().removeIf(key -> key.startsWith("pretrain."));
        return options.isEmpty()
                ? ""
                : Additions.leaveOut(Toml.write(Toml.tree(options))).replaceFirst("^resnet\\.", "");
    }

    /** What earlier releases could pretrain with. None of it reads who wore the device. */
    private static final class Released {
        private static final Pattern NAMES = Pattern.compile(
                "sensor|point|sub[-_]period|period|contrast|spectrum|alignment|transformations|patches|compact|limu-bert|tpn|mlp|resnet|patchtst|imu2clip");

        static boolean ignoresWearers(Settings settings) {
            Stream<String> weighted = settings.pretrain().weights().byName().entrySet().stream()
                    .filter(weight -> weight.getValue() > 0)
                    .map(Map.Entry::getKey);
            return Registry.codeChecksum(settings.pretrainingComponents()).isEmpty()
                    && Stream.concat(
                                    weighted,
                                    settings.pretrainingComponents().stream().map(Component::name))
                            .allMatch(NAMES.asMatchPredicate());
        }
    }
}
