package org.sagaimu.pipeline.internal.migration.resume;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.IntNode;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sagaimu.core.internal.Sha256;
import org.sagaimu.data.internal.Fingerprint;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.Setup;
import org.sagaimu.pipeline.internal.measure.Extras;
import org.sagaimu.pipeline.internal.measure.Run;
import org.sagaimu.pipeline.internal.migration.Migrations;
import org.sagaimu.pipeline.internal.settings.Presets;
import org.sagaimu.pipeline.internal.settings.Registry;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.text.FileKey;
import org.sagaimu.pipeline.internal.text.Json;
import org.sagaimu.pipeline.internal.text.Toml;
import org.sagaimu.pipeline.internal.tuning.SearchKind;
import org.sagaimu.pipeline.internal.tuning.SearchPlan;
import org.sagaimu.pretrain.internal.task.Corpus;
import org.sagaimu.pretrain.internal.video.VideoOptions;
import org.sagaimu.spi.Component;

/** The names that releases up to 0.2.0 gave to a grid's files. They are hashes of TOML text, which is rebuilt here. */
final class Format1Keys {
    /** The components whose backbones were named without who wore the device. */
    private static final Pattern IGNORE_WEARERS = Pattern.compile(
            "sensor|point|sub[-_]period|period|contrast|spectrum|alignment|transformations|patches|compact|limu-bert|tpn|mlp|resnet|patchtst|imu2clip");

    private Format1Keys() {}

    /** {@code search} is the key of the run's search, or empty. */
    static String result(Run run, String search) {
        Plan teacher = run.teacher();
        return FileKey.of(
                run.plan().fingerprintOfInputs(),
                text(values(run.plan().settings())),
                backbone(run.pretraining()) + ".safetensors",
                search
                        + (teacher == null ? "" : teacher.fingerprintOfInputs() + text(values(teacher.settings())))
                        + (run.extras().equals(Extras.NONE)
                                ? ""
                                : Json.pretty(run.extras()).replaceAll("\\s", "")));
    }

    static String search(Plan shared, SearchPlan plan, SearchKind kind) {
        return FileKey.of(
                plan.description(shared.fingerprintOfInputs(), values(shared.settings()), kind),
                plan.limits().trials());
    }

    static String backbone(Setup setup) {
        Settings settings = setup.settings();
        Corpus corpus = setup.unlabelled();
        VideoOptions video = settings.video();
        Map<String, JsonNode> options = new LinkedHashMap<>();
        settings.pretrainingComponents().forEach(component -> options.putAll(Registry.options(component)));
        options.keySet().removeIf(key -> key.startsWith("pretrain."));
        return FileKey.of(
                setup.expectsMoreLabels()
                        ? Fingerprint.ofSamples(setup.data())
                        : setup.data().fingerprint(),
                Sha256.hex(Arrays.toString(corpus.windows())),
                text(withoutAdded(settings, Toml.flatten(Map.of("pretrain", settings.pretrain()))))
                        .replaceAll("(?m)^pretrain\\.", ""),
                settings.pretrainingSeed() + " " + settings.engine().toUpperCase(Locale.ROOT)
                        + setup.data().windowing().axes()
                        + text(withoutAdded(settings, options)).replaceFirst("^resnet\\.", "")
                        + Registry.codeChecksum(settings.pretrainingComponents())
                        + (settings.architecture().hierarchical()
                                ? " in windows of " + settings.hierarchy().length()
                                : "")
                        + (settings.pretrain().aligns()
                                ? setup.clips().fingerprint(setup.data())
                                        + List.of(video.source(), video.loss(), video.shuffle())
                                : "")
                        + (ignoresWearers(settings)
                                ? ""
                                : Sha256.hex(Arrays.toString(corpus.wearers()) + Arrays.toString(corpus.devices()))));
    }

    private static boolean ignoresWearers(Settings settings) {
        return Registry.codeChecksum(settings.pretrainingComponents()).isEmpty()
                && Stream.concat(
                                Presets.weightKeys(settings.values()).stream()
                                        .map(key -> key.replace(Presets.WEIGHTS, "")),
                                settings.pretrainingComponents().stream().map(Component::name))
                        .allMatch(IGNORE_WEARERS.asMatchPredicate());
    }

    /** The video's keys came after those of the components. */
    private static Map<String, JsonNode> values(Settings settings) {
        Map<String, JsonNode> values = withoutAdded(settings, settings.values());
        values.put("format", IntNode.valueOf(1));
        values.keySet().stream()
                .filter(key -> key.startsWith("video."))
                .toList()
                .forEach(key -> values.put(key, values.remove(key)));
        return values;
    }

    /** A key that came after the first release was left out while it had the value that changes nothing. */
    private static Map<String, JsonNode> withoutAdded(Settings settings, Map<String, JsonNode> values) {
        Map<String, JsonNode> added = Migrations.added(1, settings.values());
        values.entrySet().removeIf(entry -> Toml.same(entry.getValue(), added.get(entry.getKey())));
        return values;
    }

    private static String text(Map<String, JsonNode> values) {
        return values.isEmpty() ? "" : Toml.write(Toml.tree(values));
    }
}
