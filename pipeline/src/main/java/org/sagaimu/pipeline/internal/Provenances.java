package org.sagaimu.pipeline.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.core.internal.Sha256;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.SampleSketch;
import org.sagaimu.nn.internal.store.Provenance;
import org.sagaimu.pipeline.internal.migration.Migrations;
import org.sagaimu.pipeline.internal.settings.Registry;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.settings.ValidationUse;
import org.sagaimu.pipeline.internal.text.Resources;
import org.sagaimu.pipeline.internal.text.Toml;
import org.sagaimu.pretrain.internal.PretrainedBackbone;
import org.sagaimu.pretrain.internal.task.Corpus;
import org.sagaimu.spi.Backbone;

/** Records where a run's files came from. */
public final class Provenances {
    private Provenances() {}

    /** Of a backbone that was pretrained on this corpus. */
    public static Provenance ofBackbone(Setup setup, Corpus corpus) {
        return of(setup, setup.settings(), SampleSketch.of(corpus.data(), corpus.windows()), List.of());
    }

    /** Of a model, with the files that the settings name as its parents. */
    public static Provenance ofModel(Setup setup) {
        Settings settings = setup.settings();
        List<Provenance.Parent> parents = new ArrayList<>();
        if (!settings.pretrain().file().isEmpty()) {
            parents.add(
                    Provenance.Parent.of("backbone", Path.of(settings.pretrain().file())));
        }
        if (!settings.finetune().teacher().isEmpty()) {
            parents.add(
                    Provenance.Parent.of("teacher", Path.of(settings.finetune().teacher())));
        }
        int[] validation = settings.labels().validation() == ValidationUse.TRAINING
                ? setup.split().validation()
                : new int[0];
        int[] learned = IntStream.concat(Arrays.stream(setup.split().train()), Arrays.stream(validation))
                .sorted()
                .toArray();
        return of(setup, asRun(setup), SampleSketch.of(setup.data(), learned), parents);
    }

    /** Of a model that was adapted to some data from the one in {@code file}. Its settings stay those of its training. */
    public static Provenance ofAdapted(Provenance old, Path file, Dataset data) {
        return new Provenance(
                old.data(),
                old.trainingPart(),
                old.settings(),
                old.seed(),
                Resources.version(),
                Runtime.version().toString(),
                // Without a sketch, the fingerprint alone recognises the first training's data.
                old.samples().isEmpty() ? "" : SampleSketch.extended(old.samples(), data, data.numbers()),
                Stream.concat(old.parents().stream(), Stream.of(Provenance.Parent.of("model", file)))
                        .toList());
    }

    /** The label track that the model in a file has learned; empty if it does not say. */
    public static String task(Provenance origin, Path file) {
        return Toml.parse(file.toString(), origin.settings()).path("task").asText();
    }

    private static Provenance of(Setup setup, Settings settings, String samples, List<Provenance.Parent> parents) {
        return new Provenance(
                setup.data().fingerprint(),
                Sha256.hex(Arrays.toString(setup.unlabelled().windows())),
                settings.toml(),
                settings.seed(),
                Resources.version(),
                Runtime.version().toString(),
                samples,
                parents);
    }

    /** The settings, with the network of a given backbone in place of the one that the method would have built. */
    public static Settings asRun(Setup setup) {
        PretrainedBackbone given = setup.givenBackbone();
        return given == null
                ? setup.settings()
                : withNetworkOf(given.provenance(), setup.settings(), "pretrain.backbone");
    }

    /** Takes the keys that match a pattern, and the backbone's own options, from the settings that made a parent. */
    public static Settings withNetworkOf(Provenance parent, Settings settings, String keys) {
        String place = settings.pretrain().file();
        Map<String, JsonNode> theirs = Migrations.upgrade(Toml.flatten(Toml.parse(place, parent.settings())));
        JsonNode backbone = theirs.getOrDefault("imported", theirs.get("pretrain.backbone"));
        if (backbone == null) {
            return settings;
        }
        theirs.put("pretrain.backbone", backbone);
        Set<String> options = settings.registry().all(Backbone.class).stream()
                .filter(known -> known.name().equals(backbone.asText()))
                .flatMap(known -> Registry.options(known).keySet().stream())
                .collect(Collectors.toSet());
        theirs.keySet().removeIf(key -> !key.matches(keys) && !options.contains(key));
        return settings.with(theirs, place);
    }
}
