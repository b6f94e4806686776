package org.sagaimu.downstream.internal.model;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.downstream.internal.Classifier;
import org.sagaimu.downstream.internal.classical.Forest;
import org.sagaimu.downstream.internal.classical.MiniRocket;
import org.sagaimu.downstream.internal.classical.Svm;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.downstream.internal.hierarchy.NetworkSize;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.store.Provenance;
import org.sagaimu.nn.internal.store.Safetensors;
import org.sagaimu.nn.internal.store.SealedFile;
import org.sagaimu.nn.internal.store.StoredJson;

/**
 * All that is needed to classify raw recordings.
 *
 * @param windowing the windows that it predicts
 * @param highLevel only in the probe of a hierarchical model
 * @param decoder null if each window is a row of the timeline as it stands
 * @param exemplars null in the models of earlier releases, and in those that cannot be adapted
 */
public record Model(
        Windowing windowing,
        List<String> classes,
        Classifier classifier,
        InputRange range,
        Provenance provenance,
        @Nullable HighLevelModel highLevel,
        @Nullable UnknownDetector unknown,
        @Nullable BoutDecoder decoder,
        @Nullable Exemplars exemplars) {
    private static final String DECODER = "decoder";
    private static final String UPPER_GRAPH = "upper_graph";
    private static final String UPPER_CLASSES = "upper_classes";

    public Model {
        classes = List.copyOf(classes);
    }

    public Model(
            Windowing windowing, List<String> classes, Classifier classifier, InputRange range, Provenance provenance) {
        this(windowing, classes, classifier, range, provenance, null, null, null, null);
    }

    /** The same model with what another fit has learned. */
    public Model refitted(Classifier other, @Nullable UnknownDetector detector, @Nullable BoutDecoder otherDecoder) {
        return new Model(windowing, classes, other, range, provenance, highLevel, detector, otherDecoder, null);
    }

    /** The same model, keeping these for when it is adapted. */
    public Model with(Exemplars kept) {
        return new Model(windowing, classes, classifier, range, provenance, highLevel, unknown, decoder, kept);
    }

    /** This model for windows of another overlap. Its rows then tile the time, even if it has no decoder of its own. */
    public Model withOverlap(double overlap) {
        if (highLevel != null || windowing.stretch()) {
            throw new BadInputException(
                    "window.overlap",
                    "the windows of a probe or of stretched recordings cannot be given another overlap",
                    "Leave the setting out");
        }
        return new Model(
                windowing.resized(windowing.length(), overlap),
                classes,
                classifier,
                range,
                provenance,
                null,
                unknown,
                decoder != null ? decoder : BoutDecoder.of(new double[classes.size()], -1),
                exemplars);
    }

    /** Its windows without the overlap that only decoding needs. */
    public Windowing sparseWindowing() {
        return decoder == null ? windowing : windowing.resized(windowing.length(), 0);
    }

    /** This model with {@code unknown} as a last class, which that share of held-out labelled windows would get. */
    public Model withUnknown(double falseAlarms, String place) {
        if (!(falseAlarms > 0 && falseAlarms < 1)) {
            throw new BadInputException(
                    "--false-alarms", falseAlarms + " is not a share", "Give a number between 0 and 1, such as 0.05");
        } else if (unknown == null) {
            throw new BadInputException(
                    place,
                    "this model has no score for unknown motion",
                    "Train it with the default recipe, on enough labels to hold some of each class out");
        } else if (classes.contains(UnknownDetector.CLASS)) {
            throw new BadInputException(
                    place,
                    "this model has a class named " + UnknownDetector.CLASS + " already",
                    "Rename that class in the labels, and train again");
        }
        return new Model(
                windowing,
                Stream.concat(classes.stream(), Stream.of(UnknownDetector.CLASS))
                        .toList(),
                new NeuralClassifier(unknown.classifier(falseAlarms)),
                range,
                provenance,
                null,
                null,
                decoder == null ? null : decoder.withExtraClass(),
                null);
    }

    /** Empty for a model that is no network. */
    public List<NetworkSize> levels() {
        if (!(classifier instanceof NeuralClassifier neural)) {
            return List.of();
        }
        Graph graph = neural.network().graph();
        return neural.hierarchical()
                ? NetworkSize.ofLevels(graph)
                : List.of(NetworkSize.of("network", graph.upTo(Outputs.LOGITS)));
    }

    /** Whether it is a network that embeds short windows and classifies their sequence. */
    public boolean hierarchical() {
        return classifier instanceof NeuralClassifier neural && neural.hierarchical();
    }

    /** Refuses, at {@code place}, a model that is no network. */
    public Network network(String place) {
        if (classifier instanceof NeuralClassifier neural) {
            return neural.network();
        }
        throw new BadInputException(
                place,
                "a " + classifier.kind() + " is no network: it has no embedding, and cannot be exported",
                "Give a neural model or a backbone");
    }

    /** {@code [window][class]}. */
    public float[][] probabilities(List<float[]> windows, Engine engine) {
        return classifier.probabilities(windows, windowing.length(), engine);
    }

    public void write(Path file) {
        AtomicFiles.write(file, encode());
    }

    public byte[] encode() {
        Safetensors content = classifier
                .store()
                .with("classifier", classifier.kind())
                .with("classes", StoredJson.write(classes))
                .with("windowing", StoredJson.write(windowing))
                .with("input_range", StoredJson.write(range))
                .with("provenance", StoredJson.write(provenance));
        content = decoder == null ? content : content.with(DECODER, StoredJson.write(decoder));
        content = unknown == null ? content : unknown.addTo(content);
        content = exemplars == null ? content : exemplars.addTo(content);
        return SealedFile.MODEL.encode(
                highLevel == null
                        ? content
                        : content.with(UPPER_GRAPH, highLevel.network())
                                .with(UPPER_CLASSES, StoredJson.write(highLevel.classes())));
    }

    public static Model read(Path file) {
        return SealedFile.MODEL.read(file, content -> consistent(parse(content, classifier(content))));
    }

    private static Model parse(Safetensors content, Classifier classifier) {
        return new Model(
                StoredJson.windowing(content),
                classes(content, "classes"),
                classifier,
                StoredJson.read(content, "input_range", InputRange.class),
                StoredJson.provenance(content),
                content.metadata().containsKey(UPPER_GRAPH)
                        ? new HighLevelModel(classes(content, UPPER_CLASSES), content.network(UPPER_GRAPH))
                        : null,
                UnknownDetector.load(content),
                content.metadata().containsKey(DECODER) ? StoredJson.read(content, DECODER, BoutDecoder.class) : null,
                Exemplars.load(content, classifier));
    }

    /** A checksum shows that a file is as it was written, but not that its writer made its parts agree. */
    private static Model consistent(Model model) {
        Windowing windowing = model.windowing;
        try {
            if (Set.copyOf(model.classes).size() < model.classes.size()
                    || model.range.postures().stream().anyMatch(posture -> posture.size() != Sensor.AXES)) {
                throw new IllegalArgumentException("its metadata names a class twice, or has a damaged input range");
            }
            model.classifier.requireFits(windowing.channels().size(), windowing.length(), model.classes.size());
            model.levels();
            if (model.decoder != null && model.decoder.bias().length != model.classes.size()) {
                throw new IllegalArgumentException("its decoder does not have the classes that its metadata names");
            }
            if (model.unknown != null) {
                new NeuralClassifier(model.unknown.network())
                        .requireFits(windowing.channels().size(), windowing.length(), model.classes.size());
            }
            if (model.highLevel != null) {
                new NeuralClassifier(model.highLevel.network())
                        .requireFits(
                                windowing.channels().size(),
                                windowing.length() * model.highLevel.parts(),
                                model.highLevel.classes().size());
            }
            return model;
        } catch (IndexOutOfBoundsException | ArithmeticException | NegativeArraySizeException e) {
            throw new IllegalArgumentException(
                    "its classifier does not fit the windows and classes that its metadata names", e);
        }
    }

    private static List<String> classes(Safetensors content, String key) {
        return Arrays.stream(StoredJson.read(content, key, String[].class))
                .map(String::valueOf)
                .toList();
    }

    private static Classifier classifier(Safetensors content) {
        String kind = content.text("classifier");
        return switch (kind) {
            case NeuralClassifier.KIND -> NeuralClassifier.load(content);
            case Forest.KIND, Forest.EXTRA_KIND, Forest.CHARM_KIND ->
                Forest.load(content, classes(content, "classes").size(), kind);
            case Svm.KIND -> Svm.load(content);
            case MiniRocket.KIND -> MiniRocket.load(content);
            default -> throw new IllegalArgumentException("this release does not know its classifier, " + kind);
        };
    }
}
