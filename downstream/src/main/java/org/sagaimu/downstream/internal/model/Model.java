package org.sagaimu.downstream.internal.model;

import java.nio.file.Path;
import java.util.List;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.downstream.internal.Classifier;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.nn.internal.store.Safetensors;

/** All that is needed to classify raw recordings. */
public record Model(Windowing windowing, List<String> classes, Classifier classifier, Provenance provenance) {
    public Model {
        classes = List.copyOf(classes);
    }

    public void write(Path file) {
        Safetensors content = classifier
                .store()
                .with("classifier", classifier.kind())
                .with("classes", StoredJson.write(classes))
                .with("windowing", StoredJson.write(windowing))
                .with("provenance", StoredJson.write(provenance));
        SealedFile.MODEL.write(file, content);
    }

    public static Model read(Path file) {
        return SealedFile.MODEL.read(
                file,
                content -> new Model(
                        StoredJson.read(content, "windowing", Windowing.class),
                        List.of(StoredJson.read(content, "classes", String[].class)),
                        classifier(content),
                        StoredJson.read(content, "provenance", Provenance.class)));
    }

    private static Classifier classifier(Safetensors content) {
        String kind = content.text("classifier");
        return switch (kind) {
            case NeuralClassifier.KIND -> new NeuralClassifier(content.network());
            default -> throw new IllegalArgumentException("this release does not know its classifier, " + kind);
        };
    }
}
