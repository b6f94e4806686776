package org.sagaimu.downstream.internal.model;

import java.nio.file.Path;
import java.util.List;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.store.Safetensors;

/** A pretrained network with an embedding output, and the mean loss of each epoch that made it. */
public record Backbone(Windowing windowing, Network network, List<Double> losses, Provenance provenance) {
    public Backbone {
        losses = List.copyOf(losses);
    }

    public void write(Path file) {
        Safetensors content = Safetensors.of(network)
                .with("windowing", StoredJson.write(windowing))
                .with("losses", StoredJson.write(losses))
                .with("provenance", StoredJson.write(provenance));
        SealedFile.BACKBONE.write(file, content);
    }

    public static Backbone read(Path file) {
        return SealedFile.BACKBONE.read(
                file,
                content -> new Backbone(
                        StoredJson.read(content, "windowing", Windowing.class),
                        content.network(),
                        List.of(StoredJson.read(content, "losses", Double[].class)),
                        StoredJson.read(content, "provenance", Provenance.class)));
    }
}
