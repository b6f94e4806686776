package org.sagaimu.deploy.internal.onnx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.onnx.proto.OnnxMl;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.pretrain.internal.video.ClipSource;
import org.sagaimu.pretrain.internal.video.VideoOptions;
import org.sagaimu.readers.internal.Datasets;
import org.sagaimu.readers.internal.video.ClipFiles;
import org.sagaimu.readers.internal.video.SimulatedClips;

/** A video model that adds one weight to its input, and keeps that weight in a file of its own. */
class ExternalDataTest {
    @TempDir
    Path folder;

    private Dataset data;
    private ClipSource clips;

    @BeforeEach
    void export() throws IOException {
        AtomicFiles.write(folder.resolve("a.csv"), "acc_x,acc_y,acc_z\n" + "0,0,1\n".repeat(20));
        AtomicFiles.write(folder.resolve("manifest.csv"), "file,rate_hz,video\na.csv,20,a.mp4\n");
        SimulatedClips.write(folder.resolve("a.mp4"), 10, (frame, column) -> 100);
        data = Datasets.load(folder, ReadOptions.NONE, new Windowing(20, 20, List.of()));

        OnnxMl.GraphProto.Builder graph = OnnxMl.GraphProto.newBuilder().setName("shift");
        graph.addNodeBuilder()
                .setOpType("Add")
                .addInput("in")
                .addInput("weight")
                .addOutput("out");
        graph.addInitializerBuilder()
                .setName("weight")
                .setDataType(1)
                .addDims(1)
                .setDataLocation(OnnxMl.TensorProto.DataLocation.EXTERNAL)
                .addExternalDataBuilder()
                .setKey("location")
                .setValue("video.onnx.data");
        OnnxMl.TensorShapeProto.Builder shape =
                floats(graph.addInputBuilder().setName("in")).getShapeBuilder();
        IntStream.of(1, 2, 3, 1, 1).forEach(size -> shape.addDimBuilder().setDimValue(size));
        floats(graph.addOutputBuilder().setName("out"));
        Path model = Files.write(
                folder.resolve("video.onnx"),
                OnnxMl.ModelProto.newBuilder()
                        .setIrVersion(7)
                        .addOpsetImport(OnnxMl.OperatorSetIdProto.newBuilder().setVersion(13))
                        .setGraph(graph)
                        .build()
                        .toByteArray());
        clips = new ClipSource(
                new VideoOptions(VideoOptions.Source.CLIPS, model.toString(), VideoOptions.Loss.SIGMOID, false),
                new ClipFiles(),
                new VideoModel(new ClipFiles()));
    }

    private static OnnxMl.TypeProto.Tensor.Builder floats(OnnxMl.ValueInfoProto.Builder value) {
        return value.getTypeBuilder().getTensorTypeBuilder().setElemType(1);
    }

    private float embedding() {
        int[] first = {0};
        return clips.read(data, first, Progress.silent()).inputs(first, 0).get(0)[0];
    }

    private float embeddingWith(float weight) throws IOException {
        Files.write(
                folder.resolve("video.onnx.data"),
                ByteBuffer.allocate(Float.BYTES)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putFloat(weight)
                        .array());
        return embedding();
    }

    @Test
    void newWeightsUnderTheSameGraphGiveNewEmbeddings() throws IOException {
        assertThat(embeddingWith(7) - embeddingWith(2)).isCloseTo(5, within(1e-4f));
    }

    @Test
    void missingWeightsAreNamed() {
        assertThatThrownBy(this::embedding).hasMessageContaining("its weights are in video.onnx.data");
    }
}
