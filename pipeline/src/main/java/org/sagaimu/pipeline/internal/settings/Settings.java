package org.sagaimu.pipeline.internal.settings;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.SplitBy;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.wear.WearOptions;
import org.sagaimu.downstream.internal.Architecture;
import org.sagaimu.downstream.internal.hierarchy.Hierarchy;
import org.sagaimu.downstream.internal.hierarchy.LowLevel;
import org.sagaimu.downstream.internal.ridge.LinearHead;
import org.sagaimu.downstream.internal.training.FinetuneOptions;
import org.sagaimu.nn.internal.block.GraphTensor;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.pipeline.internal.text.Toml;
import org.sagaimu.pretrain.internal.PretextLosses;
import org.sagaimu.pretrain.internal.PretrainOptions;
import org.sagaimu.pretrain.internal.task.Corpus;
import org.sagaimu.pretrain.internal.video.VideoOptions;
import org.sagaimu.spi.Backbone;
import org.sagaimu.spi.Component;
import org.sagaimu.spi.Head;
import org.sagaimu.spi.Reader;

/** Everything that decides a run's result. Its keys, in snake_case, are part of the public contract. */
public record Settings(
        int format,
        String recipe,
        String method,
        String task,
        long seed,
        String engine,
        ScoredPart score,
        ClassifierKind classifier,
        DataOptions data,
        WearOptions wear,
        WindowOptions window,
        SplitOptions split,
        LabelOptions labels,
        TimelineOptions timeline,
        PretrainOptions pretrain,
        FinetuneOptions finetune,
        BaselineOptions baseline,
        Hierarchy hierarchy,
        VideoOptions video,
        @JsonIgnore Registry registry) {
    /** A hierarchy pretrains on its short windows, whose class changes sooner than a recording's. */
    private static final int REACH_IN_SHORT_WINDOWS = 8;

    /** The keys whose values name a file, or are empty. */
    public static final List<String> FILE_KEYS =
            List.of("pretrain.file", "finetune.teacher", "video.model", "labels.file", "labels.audit");

    /** The keys and tables that this record binds. All other tables hold the options of a component. */
    static final Set<String> TABLES = Arrays.stream(Settings.class.getRecordComponents())
            .map(RecordComponent::getName)
            .collect(Collectors.toUnmodifiableSet());

    Settings withRegistry(Registry configured) {
        return new Settings(
                format,
                recipe,
                method,
                task,
                seed,
                engine,
                score,
                classifier,
                data,
                wear,
                window,
                split,
                labels,
                timeline,
                pretrain,
                finetune,
                baseline,
                hierarchy,
                video,
                configured);
    }

    /** These settings with some values changed. */
    public Settings with(Map<String, JsonNode> changes, String place) {
        return Overrides.of(registry.plugins())
                .withAll(values(), place)
                .withAll(changes, place)
                .resolve();
    }

    /** These settings with one value changed, as it would be typed. */
    public Settings with(String key, String text) {
        return Overrides.of(registry.plugins())
                .withAll(values(), key)
                .with(key, text, key)
                .resolve();
    }

    /** These settings with the windows that were read, whose sensors, length and reach may have been left open. */
    public Settings withWindowsOf(Dataset dataset) {
        Map<String, JsonNode> changes = Toml.flatten(Map.of("window", WindowOptions.of(dataset.windowing())));
        if (pretrain.wearerReachS() == 0) {
            double reachS = architecture().hierarchical()
                    ? REACH_IN_SHORT_WINDOWS * hierarchy.length() / window.rateHz()
                    : Corpus.REACH_S;
            changes.put("pretrain.wearer_reach_s", DoubleNode.valueOf(reachS));
        }
        return with(changes, "window");
    }

    /** These settings with the default split for the data, unless they name one. */
    public Settings withSplitFor(Dataset dataset) {
        return split.by().equals(SplitOptions.AUTO)
                ? with(
                        "split.by",
                        SplitBy.defaultFor(dataset, task.isEmpty() ? null : task)
                                .id())
                : this;
    }

    /** How the files are read, with the plug-ins' readers. */
    public ReadOptions readOptions() {
        return data.options(registry.all(Reader.class));
    }

    /** How the network is put together. */
    public Architecture architecture() {
        return hierarchy.low() == LowLevel.NONE
                ? new Architecture.Flat(registry.named(Head.class, finetune.head()), finetune.pieceLength())
                : hierarchy;
    }

    /** The head, if it is the one that is fitted in closed form. */
    public Optional<LinearHead> closedFormHead() {
        return architecture() instanceof Architecture.Flat flat && flat.head() instanceof LinearHead head
                ? Optional.of(head)
                : Optional.empty();
    }

    /** The options of the closed-form head, whether it is chosen or not. */
    public LinearHead ridge() {
        return (LinearHead) registry.named(Head.class, LinearHead.NAME);
    }

    /** Whether the classifier learns to do without a sensor or a device. */
    public boolean learnsFromMaskedCopies() {
        return finetune.views().masked() > 0
                && (classifier == ClassifierKind.NETWORK || classifier == ClassifierKind.FEATURES);
    }

    /** Whether a backbone is to be pretrained, rather than read from a file or done without. */
    public boolean pretrains() {
        boolean hasBackbone = classifier == ClassifierKind.PROTOTYPES
                || (classifier == ClassifierKind.NETWORK && architecture().usesBackbone());
        return hasBackbone
                && !pretrain.objective().equals(PretrainOptions.NONE)
                && pretrain.file().isEmpty();
    }

    /** The embedding of a window under the chosen backbone. */
    public Node encode(Node window, Windowing windowing) {
        return GraphTensor.encode(registry.named(Backbone.class, pretrain.backbone()), window, windowing);
    }

    /** The seed of pretraining. */
    public long pretrainingSeed() {
        return pretrain.seed() < 0 ? seed : pretrain.seed();
    }

    /** The backbone, masks and pretext tasks that these settings choose. */
    public List<Component> pretrainingComponents() {
        return Stream.concat(
                        registry.all(Backbone.class).stream()
                                .filter(backbone -> backbone.name().equals(pretrain.backbone())),
                        PretextLosses.of(pretrain, registry).components().stream()
                                .filter(registry.components()::contains))
                .toList();
    }

    /** All components that these settings choose. */
    public List<Component> components() {
        return Stream.of(
                        pretrainingComponents(),
                        List.of(registry.named(Head.class, finetune.head())),
                        registry.all(Reader.class))
                .<Component>flatMap(List::stream)
                .toList();
    }

    /** A warning for each plug-in that was given a weight or an option, and yet is not used. */
    public List<String> unusedPlugins() {
        List<Component> defaults = registry.plugins().components();
        return registry.components().stream()
                .filter(component ->
                        !BuiltIn.includes(component) && !components().contains(component))
                .filter(component ->
                        !defaults.contains(component) || pretrain.weights().of(component.name()) > 0)
                .map(
                        component -> "The settings of " + component.name()
                                + " have no effect. A mask or a task needs a weight under the objective masks, and a backbone or a head must be chosen.")
                .toList();
    }

    /** Every value by its key. A component that is not chosen has no part in them, unless the base settings list it. */
    public Map<String, JsonNode> values() {
        Map<String, JsonNode> values = Toml.flatten(this);
        List<Component> chosen = components();
        for (Component component : registry.components()) {
            Registry.options(component).forEach((key, value) -> {
                if (chosen.contains(component) || Presets.BASE.containsKey(key)) {
                    values.put(key, value);
                }
            });
        }
        return values;
    }

    /** The value of a key, as text. */
    public String text(String key) {
        return Objects.requireNonNull(values().get(key), key).asText();
    }

    /** The text of a run.toml. */
    public String toml() {
        return Toml.write(Toml.tree(values()));
    }
}
