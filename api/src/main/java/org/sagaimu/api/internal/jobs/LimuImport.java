package org.sagaimu.api.internal.jobs;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sagaimu.api.internal.Resources;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.WholeFiles;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.downstream.internal.model.Backbone;
import org.sagaimu.downstream.internal.model.InputRange;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.model.Provenance;
import org.sagaimu.downstream.internal.neural.Head;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.store.Safetensors;
import org.sagaimu.pretrain.internal.Architecture;

/** Turns the weights that LIMU-BERT's authors published, saved as safetensors, into a backbone or a model. */
public final class LimuImport {
    /** The published head was trained on slices this long, and its predictions for them are averaged. */
    private static final int HEAD_STEPS = 20;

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

    public static Backbone backbone(Path file) {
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
                    Resources.version(),
                    Runtime.version().toString());
            return new Backbone(
                    windowing,
                    Network.of(Architecture.LIMU_BERT.autoencoder(channels, steps), tensors),
                    List.of(),
                    provenance);
        });
    }

    public static Model model(Path backboneFile, Path headFile, List<String> classes) {
        Backbone backbone = backbone(backboneFile);
        return read(headFile, "GRU head", tensors -> {
            int outputs = dimension(tensors, "head.out.weight", 0);
            if (classes.size() != outputs || classes.stream().distinct().count() != outputs) {
                throw new BadInputException(
                        "--classes",
                        "the head has " + outputs + " classes, and " + classes + " are named",
                        "Name each once, in the head's order");
            }
            tensors.putAll(backbone.network().tensors());
            Node embedding = backbone.network().graph().output(Outputs.EMBEDDING);
            Node logits = embedding.perSubwindow(HEAD_STEPS, slice -> Head.GRU.logits(slice, outputs));
            Network network =
                    Network.of(new Graph(Map.of(Outputs.EMBEDDING, embedding, Outputs.LOGITS, logits)), tensors);
            return new Model(
                    backbone.windowing(),
                    classes,
                    new NeuralClassifier(network),
                    InputRange.HUMAN_MOTION,
                    backbone.provenance());
        });
    }

    /** Our name for a published tensor. */
    static String rename(String published) {
        Matcher name = NAME.matcher(published);
        String layer = name.matches() ? LAYERS.get(name.group(1) + Objects.toString(name.group(3), "")) : null;
        return layer == null ? published : layer + name.group(2);
    }

    private static <T> T read(Path file, String what, Function<Map<String, Tensor>, T> builder) {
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

    private static int dimension(Map<String, Tensor> tensors, String name, int axis) {
        Tensor tensor = tensors.get(name);
        if (tensor == null || tensor.dimensions().size() != 2) {
            throw new IllegalArgumentException("it has no matrix for " + name);
        }
        return tensor.dimensions().get(axis);
    }
}
