package org.sagaimu.pretrain.internal;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sagaimu.core.internal.WholeFiles;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.nn.internal.block.GraphTensor;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.store.Provenance;
import org.sagaimu.nn.internal.store.Safetensors;
import org.sagaimu.pretrain.internal.backbone.LimuBert;

/** Turns the weights that LIMU-BERT's authors published, saved as safetensors, into a backbone. */
public final class LimuImport {

    private static final double RATE_HZ = 20;

    /** Our names for the published layers. */
    private static final Map<String, String> LAYERS = Map.ofEntries(
            Map.entry("transformer.embed.lin", "embed"),
            Map.entry("transformer.embed.pos_embed", "position"),
            Map.entry("transformer.embed.norm", "embed.norm"),
            Map.entry("transformer.attn.proj_q", "block.query"),
            Map.entry("transformer.attn.proj_k", "block.key"),
            Map.entry("transformer.attn.proj_v", "block.value"),
            Map.entry("transformer.proj", "block.project"),
            Map.entry("transformer.norm1", "block.norm1"),
            Map.entry("transformer.pwff.fc1", "block.expand"),
            Map.entry("transformer.pwff.fc2", "block.shrink"),
            Map.entry("transformer.norm2", "block.norm2"),
            Map.entry("linear", "decoder.hidden"),
            Map.entry("norm", "decoder.norm"),
            Map.entry("decoder", "decoder.out"),
            Map.entry("gru0_l0", "head.gru0"),
            Map.entry("gru0_l1", "head.gru1"),
            Map.entry("gru1_l0", "head.gru2"),
            Map.entry("lin0", "head.out"));

    /** A layer, its tensor, and for a stacked GRU the level. */
    private static final Pattern NAME = Pattern.compile("(.+)(\\.\\w+?)(_l\\d)?");

    private LimuImport() {}

    public static PretrainedBackbone backbone(Path file, String productVersion) {
        return read(file, "backbone", tensors -> {
            int channels = dimension(tensors, "embed.weight", 1);
            int steps = dimension(tensors, "position.weight", 0);
            if (channels != 6 && channels != 9) {
                throw new IllegalArgumentException("it takes " + channels + " channels, not 6 or 9");
            }
            Windowing windowing =
                    new Windowing(RATE_HZ, steps, List.of(Sensor.values()).subList(0, channels / 3));
            Provenance provenance = new Provenance(
                    "",
                    "",
                    "imported = 'limu-bert'\n",
                    0,
                    productVersion,
                    Runtime.version().toString(),
                    "",
                    List.of(Provenance.Parent.of("weights", file)));
            Node embedding = GraphTensor.encode(
                    new LimuBert(), Node.input(channels, steps), new Windowing(RATE_HZ, steps, List.of()));
            Node reconstruction = GraphTensor.node(new LimuBert()
                    .decode(GraphTensor.of(embedding), channels, steps)
                    .orElseThrow());
            return new PretrainedBackbone(
                    windowing,
                    Network.of(
                            new Graph(Map.of(Outputs.EMBEDDING, embedding, Outputs.RECONSTRUCTION, reconstruction)),
                            tensors),
                    List.of(),
                    provenance);
        });
    }

    /** Our name for a published tensor. */
    public static String rename(String published) {
        Matcher name = NAME.matcher(published);
        String layer = name.matches() ? LAYERS.get(name.group(1) + Objects.toString(name.group(3), "")) : null;
        return layer == null ? published : layer + name.group(2);
    }

    /** Gives {@code builder} the tensors of a file under our names, and refuses the file if it rejects them. */
    public static <T> T read(Path file, String what, Function<Map<String, Tensor>, T> builder) {
        try {
            Map<String, Tensor> tensors = new HashMap<>();
            Safetensors.decode(WholeFiles.bytes(file))
                    .tensors()
                    .forEach((name, tensor) -> tensors.put(rename(name), tensor));
            return builder.apply(tensors);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    file.toString(),
                    "this is not a LIMU-BERT " + what + ": " + e.getMessage(),
                    "Save its PyTorch state_dict with safetensors.torch.save_file");
        }
    }

    /** The size of one axis of a matrix. */
    public static int dimension(Map<String, Tensor> tensors, String name, int axis) {
        Tensor tensor = tensors.get(name);
        if (tensor == null || tensor.dimensions().size() != 2) {
            throw new IllegalArgumentException("it has no matrix for " + name);
        }
        return tensor.dimensions().get(axis);
    }
}
