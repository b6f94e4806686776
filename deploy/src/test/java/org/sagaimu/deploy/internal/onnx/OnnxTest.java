package org.sagaimu.deploy.internal.onnx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.onnx.proto.OnnxMl;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.deploy.internal.Exportable;
import org.sagaimu.deploy.internal.Families;
import org.sagaimu.downstream.internal.head.PooledHead;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.pretrain.internal.backbone.ResNet;
import org.sagaimu.readers.internal.Datasets;
import org.sagaimu.readers.internal.video.ClipFiles;
import org.sagaimu.readers.internal.video.SimulatedClips;

class OnnxTest {
    @ParameterizedTest
    @MethodSource("org.sagaimu.deploy.internal.Families#all")
    void onnxRuntimePredictsAsTheEngineForAnyBatch(Exportable model) throws IOException {
        OnnxExport export = OnnxExport.of(model, null, model.simulatedWindows(5), Families.ENGINE);
        assertThat(export.difference()).isLessThan(1e-4f);
        List<float[]> one = model.simulatedWindows(1);
        try (OnnxSession session = new OnnxSession(export.bytes())) {
            assertThat(session.run(one.get(0), 1, 6, model.windowing().length())
                            .get(0)
                            .values())
                    .containsExactly(model.predictions(one, Families.ENGINE)[0], within(1e-4f));
        }
        assertThat(OnnxMl.ModelProto.parseFrom(export.bytes()).getGraph().getNodeList())
                .allMatch(node -> node.getDomain().isEmpty());
    }

    @Test
    void theFamiliesHaveEveryLayerThatIsStored() {
        assertThat(Families.all()
                        .flatMap(model -> layers(model.getPayload().network().graph())))
                .containsAll(Arrays.stream(Layer.class.getPermittedSubclasses())
                        .filter(type -> type != Layer.Round.class && type != Layer.Dropout.class)
                        .toList());
    }

    private static Stream<Class<?>> layers(Graph graph) {
        return graph.nodes().stream()
                .map(Node::layer)
                .flatMap(layer -> Stream.concat(
                        Stream.of(layer.getClass()),
                        layer instanceof Layer.Each each ? layers(each.graph()) : Stream.empty()));
    }

    @Test
    void theMetadataSaysWhatToFeed() throws IOException {
        Exportable model = Families.flat(new ResNet(8), new PooledHead());
        assertThat(OnnxMl.ModelProto.parseFrom(OnnxExport.of(model, null, model.simulatedWindows(1), Families.ENGINE)
                                .bytes())
                        .getMetadataPropsList()
                        .stream()
                        .map(entry -> entry.getKey() + "=" + entry.getValue()))
                .contains("rate_hz=26.0", "window=64", "units=[\"g\",\"g\",\"g\",\"rad/s\",\"rad/s\",\"rad/s\"]")
                .anyMatch(entry -> entry.startsWith("classes=[\"walk\","));
    }

    @Test
    void anExportThatPredictsOtherwiseIsRefused() {
        Exportable model = Families.flat(new ResNet(8), new PooledHead());
        Engine other = (graph, terms, frozen) -> Families.ENGINE.open(
                new Graph(graph.on(
                        graph.nodes().get(0),
                        (node, copy) -> node.layer() instanceof Layer.Relu
                                ? copy.inputs().get(0)
                                : copy)),
                terms,
                frozen);
        assertThatThrownBy(() -> OnnxExport.of(model, null, model.simulatedWindows(2), other))
                .hasMessageContaining("nothing was written");
    }

    @Test
    void aFrozenVideoModelSeesNormalisedFramesAndIsAveragedOverItsTokens(@TempDir Path folder) throws IOException {
        AtomicFiles.write(folder.resolve("a.csv"), "acc_x,acc_y,acc_z\n" + "0,0,1\n".repeat(20));
        AtomicFiles.write(folder.resolve("manifest.csv"), "file,rate_hz,video\na.csv,20,a.mp4\n");
        SimulatedClips.write(folder.resolve("a.mp4"), 10, (frame, column) -> frame < 5 ? 51 : 153);
        // Its tokens are the frames, and its features their mean colours.
        OnnxGraph onnx = new OnnxGraph();
        onnx.output(
                "tokens",
                onnx.reshape(onnx.reduce("Mean", onnx.reshape(onnx.input("pixels", 2, 3, 8, 8), 2, 3, 64), 3), 2, 3),
                2,
                3);
        Path model = Files.write(folder.resolve("video.onnx"), onnx.encode(Map.of()));
        Dataset data = Datasets.load(folder, ReadOptions.NONE, new Windowing(20, 20, List.of()));
        List<float[]> vectors = new ArrayList<>();
        new VideoModel(new ClipFiles()).embed(model, data, new int[] {0}, (window, vector) -> vectors.add(vector));
        assertThat(vectors.get(0))
                .containsExactly(
                        new float[] {(0.4f - 0.485f) / 0.229f, (0.4f - 0.456f) / 0.224f, (0.4f - 0.406f) / 0.225f},
                        within(0.15f));
        assertThatThrownBy(() -> new VideoModel(new ClipFiles())
                        .embed(folder.resolve("a.csv"), data, new int[] {0}, (window, vector) -> {}))
                .hasMessageContaining("not a usable video model");
    }
}
