package org.sagaimu.experiments.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.deploy.internal.fixed.Precision;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.pipeline.internal.settings.Plugins;
import org.sagaimu.pipeline.internal.settings.Spelling;
import org.sagaimu.pipeline.internal.text.Toml;

/** Reads an experiment file, and refuses every fault in it before anything runs. */
public final class ExperimentFile {
    private static final int FORMAT = 1;
    private static final List<String> SET_BY_THE_GRID = List.of("task", "seed", "labels.rate", "labels.shots");

    private final Path file;
    private final String text;

    private ExperimentFile(Path file) {
        this.file = file;
        text = Toml.text(file);
    }

    public static Experiment read(Path file, Plugins plugins) {
        ExperimentFile reader = new ExperimentFile(file);
        Experiment experiment = reader.experiment(Toml.parse(file.toString(), reader.text), plugins);
        experiment.cells().forEach(cell -> experiment.overrides(cell).resolve());
        return experiment;
    }

    private Experiment experiment(JsonNode root, Plugins plugins) {
        if (root.path("format").asInt() > FORMAT) {
            throw new BadInputException(
                    file.toString(), "this experiment is in a newer format than this release reads", "Upgrade Saga");
        }
        requireKeys(
                root,
                "format",
                "title",
                "note",
                "seeds",
                "label_rates",
                "shots",
                "relative_to",
                "compare",
                "costs",
                "bits",
                "settings",
                "datasets",
                "methods");
        List<Experiment.Source> datasets = list(root, "datasets", JsonNode::isObject, "tables")
                .map(this::source)
                .toList();
        List<String> datasetNames = names("datasets", datasets.stream().map(Experiment.Source::name));
        List<Experiment.Method> methods = list(
                        root, "methods", item -> item.isObject() || item.isTextual(), "names or tables")
                .map(item -> method(item, datasetNames))
                .toList();
        List<String> methodNames = names("methods", methods.stream().map(Experiment.Method::name));
        methods.stream()
                .map(Experiment.Method::teacher)
                .filter(name -> !name.isEmpty())
                .forEach(name -> {
                    Spelling.requireKnown(place("teacher"), "method in this file", name, methodNames);
                    requirePlain(methods.get(methodNames.indexOf(name)));
                });
        List<Experiment.Budget> budgets = Stream.concat(
                        list(root, "label_rates", JsonNode::isNumber, "numbers")
                                .map(rate -> new Experiment.Budget(rate.asDouble(), 0)),
                        list(root, "shots", item -> item.isInt() && item.asInt() > 0, "whole numbers above zero")
                                .map(shots -> new Experiment.Budget(1, shots.asInt())))
                .distinct()
                .toList();
        List<Long> seeds = list(root, "seeds", JsonNode::isIntegralNumber, "whole numbers")
                .map(JsonNode::asLong)
                .distinct()
                .toList();
        return new Experiment(
                text(root, "title", "Results"),
                text(root, "note", ""),
                datasets,
                methods,
                budgets.isEmpty() ? List.of(Experiment.Budget.ALL) : budgets,
                seeds.isEmpty() ? List.of(0L) : seeds,
                choices(root),
                methodName(root, "relative_to", methodNames),
                methodName(root, "compare", methodNames),
                value(root, "costs", JsonNode::isBoolean, "true or false").asBoolean(),
                list(root, "bits", item -> Precision.IDS.contains(item.asText()), "some of " + Precision.IDS)
                        .map(item -> Precision.parse(item.asText()))
                        .toList(),
                plugins);
    }

    /** The method that a key names, or empty if the key is absent. */
    private String methodName(JsonNode root, String key, List<String> methodNames) {
        String name = text(root, key, "");
        if (!name.isEmpty()) {
            Spelling.requireKnown(place(key), "method in this file", name, methodNames);
        }
        return name;
    }

    private Experiment.Source source(JsonNode table) {
        requireKeys(table, "name", "file", "tasks", "settings", "probe");
        String path = text(table, "file", "");
        if (path.isEmpty() || path.matches("([/\\\\~]|\\w:).*|(.*[/\\\\])?\\.\\.([/\\\\].*)?|(?s).*\\x00.*")) {
            throw new BadInputException(
                    place("file"),
                    "a dataset's file is \"" + path + "\"",
                    "Give a path inside the folder that --data-dir names");
        }
        return new Experiment.Source(
                text(table, "name", path),
                path,
                names(
                        "tasks",
                        list(table, "tasks", JsonNode::isTextual, "names").map(JsonNode::asText)),
                choices(table),
                text(table, "probe", ""));
    }

    /** A method's name is also its {@code --method}, unless its settings give another. */
    private Experiment.Method method(JsonNode item, List<String> datasetNames) {
        JsonNode table =
                item.isTextual() ? JsonNodeFactory.instance.objectNode().set("name", item) : item;
        requireKeys(table, "name", "search", "sampler", "pretrain_on", "teacher", "settings");
        String name = text(table, "name", "");
        String pretrainOn = text(table, "pretrain_on", "");
        int search = value(table, "search", trials -> trials.isInt() && trials.asInt() >= 0, "a number of trials")
                .asInt();
        if (!pretrainOn.isEmpty()) {
            Spelling.requireKnown(place("pretrain_on"), "dataset in this file", pretrainOn, datasetNames);
            if (search > 0) {
                throw new BadInputException(
                        place("pretrain_on"),
                        "a search pretrains on its own dataset",
                        "Leave out search or pretrain_on");
            }
        }
        String sampler = text(table, "sampler", "bayesian");
        Spelling.requireKnown(place("sampler"), "sampler", sampler, List.of("bayesian", "random"));
        Experiment.Choices own = choices(table);
        Experiment.Choices settings = table.path("settings").has("method")
                ? own
                : before -> own.apply(before.withMethod(name, file, file.toString()));
        return new Experiment.Method(
                name, settings, search, sampler.equals("random"), pretrainOn, text(table, "teacher", ""));
    }

    private void requirePlain(Experiment.Method teacher) {
        if (teacher.search() > 0
                || !teacher.pretrainOn().isEmpty()
                || !teacher.teacher().isEmpty()) {
            throw new BadInputException(
                    place("teacher"),
                    "the teacher " + teacher.name() + " has a search, pretrain_on or a teacher of its own",
                    "Name a method that has settings alone");
        }
    }

    private Experiment.Choices choices(JsonNode parent) {
        JsonNode table = value(parent, "settings", JsonNode::isObject, "a table");
        if (table.isMissingNode()) {
            return before -> before;
        }
        for (String key : Toml.flatten(table).keySet()) {
            if (SET_BY_THE_GRID.contains(key)) {
                throw new BadInputException(
                        place(key), "the grid sets " + key, "Use tasks, seeds, label_rates or shots");
            }
        }
        return before -> before.withTable(table, file, text);
    }

    private List<String> names(String key, Stream<String> found) {
        List<String> names = found.toList();
        if (names.isEmpty() || Set.copyOf(names).size() < names.size()) {
            throw new BadInputException(
                    place(key), key + " has the names " + names, "Give at least one, and each name once");
        }
        return names;
    }

    private void requireKeys(JsonNode table, String... known) {
        table.fieldNames().forEachRemaining(key -> Spelling.requireKnown(place(key), "key", key, List.of(known)));
    }

    private String text(JsonNode table, String key, String otherwise) {
        return value(table, key, JsonNode::isTextual, "text").asText(otherwise);
    }

    private Stream<JsonNode> list(JsonNode table, String key, Predicate<JsonNode> fits, String items) {
        return value(table, key, list -> list.isArray() && list.valueStream().allMatch(fits), "a list of " + items)
                .valueStream();
    }

    private JsonNode value(JsonNode table, String key, Predicate<JsonNode> fits, String wanted) {
        JsonNode value = table.path(key);
        if (!value.isMissingNode() && !fits.test(value)) {
            throw new BadInputException(place(key), key + " cannot be " + value, "Give " + wanted);
        }
        return value;
    }

    private String place(String key) {
        return Overrides.place(file, text, key);
    }
}
