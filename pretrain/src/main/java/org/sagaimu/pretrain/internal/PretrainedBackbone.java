package org.sagaimu.pretrain.internal;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.inference.Inference;
import org.sagaimu.nn.internal.store.Provenance;
import org.sagaimu.nn.internal.store.Safetensors;
import org.sagaimu.nn.internal.store.SealedFile;
import org.sagaimu.nn.internal.store.StoredJson;
import org.sagaimu.nn.internal.train.CurvePoint;

/**
 * A pretrained network with an embedding output, and the mean loss of each epoch that made it.
 *
 * @param curves of each loss on its own, and of the effective rank
 * @param video after cross-modal pretraining, what takes a clip to the space that it shares with the windows
 */
public record PretrainedBackbone(
        Windowing windowing,
        Network network,
        List<Double> losses,
        List<CurvePoint> curves,
        Provenance provenance,
        @Nullable Network video) {
    private static final String VIDEO_GRAPH = "video_graph";

    public PretrainedBackbone(Windowing windowing, Network network, List<Double> losses, Provenance provenance) {
        this(windowing, network, losses, List.of(), provenance, null);
    }

    public PretrainedBackbone {
        losses = List.copyOf(losses);
        curves = List.copyOf(curves);
        Inference.requireInput(network, windowing.channels().size(), windowing.length());
        network.graph().output(Outputs.EMBEDDING);
    }

    /** The same weights, recorded as those of another run. */
    public PretrainedBackbone withProvenance(Provenance other) {
        return new PretrainedBackbone(windowing, network, losses, curves, other, video);
    }

    public void write(Path file) {
        Safetensors content = Safetensors.of(network)
                .with("windowing", StoredJson.write(windowing))
                .with("losses", StoredJson.write(losses))
                .with("curves", StoredJson.write(curves))
                .with("provenance", StoredJson.write(provenance));
        SealedFile.BACKBONE.write(file, video == null ? content : content.with(VIDEO_GRAPH, video));
    }

    /** Whether the file says that it holds a backbone. */
    public static boolean isIn(Path file) {
        return SealedFile.BACKBONE.claims(file);
    }

    public static PretrainedBackbone read(Path file) {
        return SealedFile.BACKBONE.read(
                file,
                content -> new PretrainedBackbone(
                        StoredJson.windowing(content),
                        content.network(),
                        List.of(StoredJson.read(content, "losses", Double[].class)),
                        CurvePoint.read(content),
                        StoredJson.provenance(content),
                        content.metadata().containsKey(VIDEO_GRAPH) ? content.network(VIDEO_GRAPH) : null));
    }
}
