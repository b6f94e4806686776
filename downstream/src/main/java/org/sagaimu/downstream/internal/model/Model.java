package org.sagaimu.downstream.internal.model;

import java.nio.file.Path;
import java.util.List;
import org.sagaimu.data.internal.AtomicFiles;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.downstream.internal.Classifier;
import org.sagaimu.downstream.internal.classical.Forest;
import org.sagaimu.downstream.internal.classical.MiniRocket;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.store.Safetensors;

/** All that is needed to classify raw recordings. */
public record Model(
        Windowing windowing, List<String> classes, Classifier classifier, InputRange range, Provenance provenance) {
    public Model {
        classes = List.copyOf(classes);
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
        return SealedFile.MODEL.encode(content);
    }

    public static Model read(Path file) {
        return SealedFile.MODEL.read(
                file,
                content -> new Model(
                        StoredJson.read(content, "windowing", Windowing.class),
                        List.of(StoredJson.read(content, "classes", String[].class)),
                        classifier(content),
                        StoredJson.read(content, "input_range", InputRange.class),
                        StoredJson.read(content, "provenance", Provenance.class)));
    }

    private static Classifier classifier(Safetensors content) {
        String kind = content.text("classifier");
        return switch (kind) {
            case NeuralClassifier.KIND -> new NeuralClassifier(content.network());
            case Forest.KIND -> Forest.load(content, StoredJson.read(content, "classes", String[].class).length);
            case MiniRocket.KIND -> MiniRocket.load(content);
            default -> throw new IllegalArgumentException("this release does not know its classifier, " + kind);
        };
    }
}
