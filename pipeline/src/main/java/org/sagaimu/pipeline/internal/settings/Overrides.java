package org.sagaimu.pipeline.internal.settings;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.pipeline.internal.migration.Migrations;
import org.sagaimu.pipeline.internal.text.Toml;
import org.sagaimu.pretrain.internal.PretrainOptions;
import org.sagaimu.pretrain.internal.task.LossWeights;
import org.sagaimu.pretrain.internal.task.MaskedReconstruction;
import org.sagaimu.pretrain.internal.video.VideoAlignment;
import org.sagaimu.spi.Backbone;
import org.sagaimu.spi.Component;
import org.sagaimu.spi.Head;
import org.sagaimu.spi.PretextTask;

/** The settings that a user has chosen, each with where it came from. A later choice wins, and presets give the rest. */
public final class Overrides {
    public static final Overrides NONE = of(Plugins.NONE);

    private static final String METHOD_FILE = ".toml";

    private record Choice(JsonNode value, String place) {}

    private final Registry registry;
    private final Map<String, JsonNode> base;
    private final Map<String, Choice> choices;
    private final List<Path> files;

    private Overrides(Registry registry, Map<String, JsonNode> base, Map<String, Choice> choices, List<Path> files) {
        this.registry = registry;
        this.base = base;
        this.choices = choices;
        this.files = files;
    }

    /** No choices yet, among the built-in components and these plug-ins. */
    public static Overrides of(Plugins plugins) {
        Registry registry = Registry.of(plugins);
        Map<String, JsonNode> base = new LinkedHashMap<>(Presets.BASE);
        registry.defaults().forEach(base::putIfAbsent);
        return new Overrides(registry, base, Map.of(), List.of());
    }

    /** The same choices among more plug-ins. */
    public Overrides withPlugins(UnaryOperator<Plugins> more) {
        Overrides wider = of(more.apply(registry.plugins()));
        return new Overrides(wider.registry, wider.base, choices, files);
    }

    /** The user's own files that the choices came from. A run.toml is not among them, since its run would write it again. */
    public List<Path> files() {
        return Stream.concat(files.stream(), methodFile().stream()).toList();
    }

    public Overrides with(String name, JsonNode value, String place) {
        String key = Aliases.stored(name).replace('-', '_');
        if (!base.containsKey(key)) {
            throw new BadInputException(
                    place,
                    "there is no setting named " + key,
                    "The nearest is " + Spelling.nearest(key, base.keySet())
                            + (registry.plugins().components().isEmpty()
                                            && (key.startsWith(Presets.WEIGHTS)
                                                    || (key.contains(".")
                                                            && !Settings.TABLES.contains(key.split("\\.", 2)[0])))
                                    ? ". The settings of a plug-in need --plugin"
                                    : ""));
        }
        Choice earlier = choices.get(key);
        if (key.matches("recipe|method") && earlier != null && !earlier.value.equals(value) && isComplete()) {
            throw new BadInputException(
                    place,
                    "a run's own settings file fixes every value, so another " + key + " would change nothing",
                    "Leave out one of the two");
        }
        Map<String, Choice> more = new LinkedHashMap<>(choices);
        more.put(key, new Choice(value, place));
        return new Overrides(registry, base, more, files);
    }

    /** Whether the user has given this key a value. */
    public boolean chooses(String key) {
        return choices.containsKey(key);
    }

    /** Whether the choices are a run's own settings. No preset then applies, so that they always repeat the run. */
    private boolean isComplete() {
        Map<String, JsonNode> implied = implied();
        return Presets.BASE.keySet().stream().allMatch(key -> chooses(key) || implied.containsKey(key));
    }

    /** The values that a run's own settings leave unsaid in their format. */
    private Map<String, JsonNode> implied() {
        Choice format = choices.get("format");
        Map<String, JsonNode> chosen = new LinkedHashMap<>();
        choices.forEach((key, choice) -> chosen.put(key, choice.value));
        return Migrations.added(format == null ? Migrations.FORMAT : format.value.asInt(), chosen);
    }

    /** A value as it is typed on a command line: text needs no quotes, and a list no brackets. */
    public Overrides with(String key, String text, String place) {
        JsonNode known = base.get(key);
        if (known == null || !known.isArray()) {
            return with(key, TextNode.valueOf(text.strip()), place);
        }
        ArrayNode list = JsonNodeFactory.instance.arrayNode();
        // Names of classes, users and placements may hold spaces.
        String separators = key.matches(".*(classes|users|placements)") ? "[\\[\\]\",]+" : "[\\[\\]\"',:\\s]+";
        Pattern.compile(separators)
                .splitAsStream(text)
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .forEach(list::add);
        return with(key, list, place);
    }

    public Overrides withAll(Map<String, JsonNode> values, String place) {
        Overrides result = this;
        for (Map.Entry<String, JsonNode> entry : values.entrySet()) {
            result = result.with(entry.getKey(), entry.getValue(), place);
        }
        return result;
    }

    public Overrides withFile(Path file) {
        String text = Toml.text(file);
        JsonNode tree = Toml.parse(file.toString(), text);
        if (tree.path("format").asInt() > Migrations.FORMAT) {
            throw new BadInputException(
                    file.toString(), "these settings are in a newer format than this release reads", "Upgrade Saga");
        }
        Overrides result = withTable(tree, file, text);
        return new Overrides(registry, base, Map.of(), files)
                        .withTable(tree, file, text)
                        .isComplete()
                ? result
                : new Overrides(
                        registry,
                        base,
                        result.choices,
                        Stream.concat(files.stream(), Stream.of(file)).toList());
    }

    /** Takes what {@link Settings#toml} wrote. */
    public Overrides withText(String toml, String place) {
        return withAll(Toml.flatten(Toml.parse(place, toml)), place);
    }

    /** Takes a table of a file whose whole {@code text} is given, so that a fault can be traced to its line. */
    public Overrides withTable(JsonNode table, Path file, String text) {
        Overrides result = this;
        for (Map.Entry<String, JsonNode> entry : Toml.flatten(table).entrySet()) {
            String key = entry.getKey();
            result = key.equals("method")
                    ? result.withMethod(entry.getValue().asText(), file, place(file, text, key))
                    : result.with(key, entry.getValue(), place(file, text, key));
        }
        return result;
    }

    /** Chooses a method that a file names. A method's own file is found beside that one. */
    public Overrides withMethod(String name, Path namedIn, String place) {
        return with(
                "method",
                name.endsWith(METHOD_FILE) ? namedIn.resolveSibling(name).toString() : name,
                place);
    }

    /** The parser keeps no positions, so this names a line only where just one can be meant. */
    public static String place(Path file, String text, String key) {
        List<String> lines = text.lines().toList();
        for (String spelling : List.of(key, key.substring(key.lastIndexOf('.') + 1))) {
            Pattern assignment = Pattern.compile("^\\s*\"?" + Pattern.quote(spelling) + "\"?\\s*=");
            int[] found = IntStream.range(0, lines.size())
                    .filter(i -> assignment.matcher(lines.get(i)).find())
                    .toArray();
            if (found.length == 1) {
                return file + ", line " + (found[0] + 1);
            }
        }
        return file.toString();
    }

    /** The settings: the base values, then the recipe's, the method's and the choices. */
    public Settings resolve() {
        Optional<Path> methodFile = methodFile();
        if (methodFile.isPresent() && !isComplete()) {
            return underMethodFile(methodFile.get());
        }
        Map<String, JsonNode> values = new LinkedHashMap<>(base);
        values.putAll(isComplete() ? implied() : presets());
        choices.forEach((key, choice) -> {
            if (choice.value.isTextual()
                    && choice.value.asText().isEmpty()
                    && !Objects.requireNonNull(values.get(key)).isTextual()) {
                throw new BadInputException(choice.place, key + " has no value", "Give one, or leave the setting out");
            }
            values.put(key, choice.value);
        });
        methodFile.ifPresent(file -> values.put("method", TextNode.valueOf(String.valueOf(file.getFileName()))));
        values.put("format", IntNode.valueOf(Migrations.FORMAT));
        return bind(values);
    }

    private Map<String, JsonNode> presets() {
        String method = preset("method", Presets.METHODS);
        long seed = choices.containsKey("seed") ? choices.get("seed").value.asLong() : 0;
        String task = choices.containsKey("task") ? choices.get("task").value.asText() : "";
        return Presets.of(preset("recipe", Presets.RECIPES), method, task, seed);
    }

    private Optional<Path> methodFile() {
        return Optional.ofNullable(choices.get("method"))
                .map(choice -> choice.value.asText())
                .filter(name -> name.endsWith(METHOD_FILE))
                .map(Path::of);
    }

    /** A method's file holds settings, and may name the built-in method that it {@code extends}. */
    private Settings underMethodFile(Path file) {
        String text = Toml.text(file);
        ObjectNode table = (ObjectNode) Toml.parse(file.toString(), text);
        String parent = Objects.requireNonNullElse(table.remove("extends"), TextNode.valueOf(Presets.METHODS.get(0)))
                .asText();
        Spelling.requireKnown(place(file, text, "extends"), "built-in method", parent, Presets.METHODS);
        Map<String, Choice> all = new LinkedHashMap<>(
                new Overrides(registry, base, Map.of(), files).withTable(table, file, text).choices);
        all.putAll(choices);
        all.put("method", new Choice(TextNode.valueOf(parent), file.toString()));
        Map<String, JsonNode> values =
                new Overrides(registry, base, all, files).resolve().values();
        values.put("method", TextNode.valueOf(String.valueOf(file.getFileName())));
        return of(registry.plugins()).withAll(values, file.toString()).resolve();
    }

    private Settings bind(Map<String, JsonNode> values) {
        requireOneOf("engine", values, List.of("cpu", "nd4j"));
        requireOneOf("finetune.head", values, registry.names(Head.class));
        requireOneOf(
                "pretrain.objective",
                values,
                Stream.concat(
                                Stream.of(PretrainOptions.NONE, MaskedReconstruction.NAME, VideoAlignment.NAME),
                                registry.names(PretextTask.class).stream())
                        .toList());
        // A backbone's file holds its layers, so its plug-in is not needed.
        if (Objects.requireNonNull(values.get("pretrain.file")).asText().isEmpty()) {
            requireOneOf("pretrain.backbone", values, registry.names(Backbone.class));
        }
        Map<String, JsonNode> own = new LinkedHashMap<>(values);
        own.entrySet()
                .removeIf(entry -> entry.getKey().startsWith(Presets.WEIGHTS)
                        ? !Presets.BASE.containsKey(entry.getKey())
                                && entry.getValue().asText().matches("0(\\.0*)?")
                        : !Settings.TABLES.contains(entry.getKey().split("\\.", 2)[0]));
        Settings settings = bound("", () -> Toml.bind(own, Settings.class));
        List<Component> configured = registry.components().stream()
                .map(component -> bound(LossWeights.key(component.name()), () -> Registry.configure(component, values)))
                .toList();
        return settings.withRegistry(new Registry(registry.plugins(), configured));
    }

    private void requireOneOf(String key, Map<String, JsonNode> values, List<String> names) {
        JsonNode value = Objects.requireNonNull(values.get(key));
        if (!names.contains(value.asText())) {
            throw new BadInputException(
                    placesUnder(key),
                    key + " cannot be " + value,
                    "Give one of " + String.join(", ", names)
                            + (key.equals("engine") ? "" : ", or add its plug-in with --plugin"));
        }
    }

    private interface Binding<T> {
        T get() throws JsonProcessingException;
    }

    /** Binds the settings under {@code table}, and traces a fault to the choice that caused it. */
    private <T> T bound(String table, Binding<T> binding) {
        try {
            return binding.get();
        } catch (JsonMappingException e) {
            throw refusal(table, e);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }

    private String placesUnder(String key) {
        return choices.entrySet().stream()
                .filter(choice -> (choice.getKey() + ".").startsWith(key + "."))
                .map(choice -> choice.getValue().place)
                .distinct()
                .collect(Collectors.joining(" and "));
    }

    private String preset(String key, List<String> names) {
        Choice choice = choices.get(key);
        if (choice == null) {
            return names.get(0);
        }
        Spelling.requireKnown(choice.place, key, choice.value.asText(), names);
        return choice.value.asText();
    }

    private BadInputException refusal(String table, JsonMappingException fault) {
        String key = Stream.concat(
                        Stream.of(table), fault.getPath().stream().map(JsonMappingException.Reference::getFieldName))
                .filter(part -> part != null && !part.isEmpty())
                .collect(Collectors.joining("."));
        String places = placesUnder(key);
        if (fault.getCause() instanceof BadInputException refused) {
            return refused;
        } else if (fault instanceof MismatchedInputException mismatch && choices.containsKey(key)) {
            return new BadInputException(
                    places, key + " cannot be " + choices.get(key).value, "Give " + describe(mismatch.getTargetType()));
        }
        Throwable cause = Objects.requireNonNullElse(fault.getCause(), fault);
        return new BadInputException(
                places,
                String.valueOf(cause.getMessage()).lines().findFirst().orElse(""),
                "Correct the settings under " + key);
    }

    private static String describe(@Nullable Class<?> type) {
        if (type != null && type.isEnum()) {
            return "one of "
                    + Arrays.stream(type.getEnumConstants()).map(Toml::spelling).collect(Collectors.joining(", "));
        } else if (type == int.class || type == long.class) {
            return "a whole number";
        } else if (type == double.class || type == Double.class) {
            return "a number, with a point for decimals";
        } else if (type == boolean.class) {
            return "true or false";
        }
        return type == String.class ? "text" : "a list";
    }
}
