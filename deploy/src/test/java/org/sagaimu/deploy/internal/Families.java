package org.sagaimu.deploy.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.sagaimu.cpu.internal.CpuEngine;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.downstream.internal.head.DenseHead;
import org.sagaimu.downstream.internal.head.GruHead;
import org.sagaimu.downstream.internal.head.PooledHead;
import org.sagaimu.downstream.internal.head.SpectralHead;
import org.sagaimu.downstream.internal.hierarchy.Hierarchy;
import org.sagaimu.downstream.internal.hierarchy.HighLevel;
import org.sagaimu.downstream.internal.hierarchy.LowLevel;
import org.sagaimu.downstream.internal.ridge.LinearHead;
import org.sagaimu.nn.internal.block.GraphTensor;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Pooling;
import org.sagaimu.pretrain.internal.backbone.Compact;
import org.sagaimu.pretrain.internal.backbone.ConvAttention;
import org.sagaimu.pretrain.internal.backbone.LimuBert;
import org.sagaimu.pretrain.internal.backbone.Mlp;
import org.sagaimu.pretrain.internal.backbone.PatchTst;
import org.sagaimu.pretrain.internal.backbone.ResNet;
import org.sagaimu.pretrain.internal.backbone.Tpn;
import org.sagaimu.spi.Backbone;
import org.sagaimu.spi.Head;

/** A seeded, untrained network of every kind that Saga makes. */
public final class Families {
    public static final Engine ENGINE = new CpuEngine(1);
    private static final List<String> CLASSES =
            List.of("walk", "\"sit\" */ ??/ \\", "läuft @MORE@", "line\nbreak", "e", "f", "g", "h");

    private Families() {}

    public static Exportable of(Node window, Node output, boolean classifies) {
        float[] values = Network.random(Graph.of(Outputs.LOGITS, output), 1).values();
        Random random = new Random(2);
        for (int i = 0; i < values.length; i++) {
            values[i] += 0.03f * (float) random.nextGaussian();
        }
        return new Exportable(
                new Windowing(26, window.shape().steps(), List.of(Sensor.ACC, Sensor.GYRO)),
                new Network(Graph.of(classifies ? Outputs.LOGITS : Outputs.EMBEDDING, output), values),
                classifies ? CLASSES : List.of(),
                null);
    }

    public static Exportable flat(Backbone backbone, Head head) {
        Node window = Node.input(6, 64);
        return of(
                window,
                GraphTensor.classify(
                        head, GraphTensor.encode(backbone, window, new Windowing(20, 120, List.of())), CLASSES.size()),
                true);
    }

    private static Exportable hierarchical(LowLevel low, HighLevel high) {
        Hierarchy shape = new Hierarchy(low, high, 20, 8, 4, 3, 2, 2, Pooling.MAX, 12, 1, 0.1, 1);
        Graph encoder = Graph.of(
                Outputs.EMBEDDING,
                low.encoder(
                        Node.input(6, 20),
                        shape,
                        window -> GraphTensor.encode(new PatchTst(), window, new Windowing(20, 120, List.of()))));
        Graph graph = shape.classifier(encoder, 60, CLASSES.size());
        return of(graph.nodes().get(0), graph.output(Outputs.LOGITS), true);
    }

    public static Stream<Named<Exportable>> all() {
        Node window = Node.input(6, 50);
        Node joined = Node.of(new Layer.Join(2), window.then(new Layer.Slice(3, 4)), window.then(new Layer.Slice(9, 4)))
                .then(new Layer.Linear("out", 16), new Layer.StopGradient(), new Layer.Unpatch(2));
        Map<String, Exportable> all = new LinkedHashMap<>();
        all.put("conv-attention", flat(new ConvAttention(), new LinearHead()));
        all.put("spectral", flat(new Compact(), new SpectralHead()));
        all.put("paper", flat(new LimuBert(), new GruHead()));
        all.put("tpn", flat(new Tpn(), new DenseHead()));
        all.put("mlp", flat(new Mlp(), new PooledHead()));
        all.put("resnet", flat(new ResNet(8), new PooledHead()));
        all.put("charm", hierarchical(LowLevel.MLP, HighLevel.MLP));
        all.put("egocharm", hierarchical(LowLevel.CNN_GRU, HighLevel.GRU));
        all.put("features", hierarchical(LowLevel.FEATURES, HighLevel.LSTM));
        all.put("cnn", hierarchical(LowLevel.CNN, HighLevel.MLP));
        all.put("cnn-lstm", hierarchical(LowLevel.CNN_LSTM, HighLevel.LSTM));
        all.put("imu2clip", hierarchical(LowLevel.IMU2CLIP, HighLevel.GRU));
        all.put("patchtst under a hierarchy", hierarchical(LowLevel.BACKBONE, HighLevel.GRU));
        all.put(
                "patchtst's encoder",
                of(window, GraphTensor.encode(new PatchTst(), window, new Windowing(20, 120, List.of())), false));
        all.put(
                "hand-made features",
                of(
                        window,
                        window.perGroup(
                                3,
                                sensor -> sensor.then(
                                        new Layer.GravityFrame(7), new Layer.Asinh(15), new Layer.Statistics())),
                        false));
        all.put("logits of several steps", of(window, joined, true));
        return all.entrySet().stream().map(entry -> Named.of(entry.getKey(), entry.getValue()));
    }
}
