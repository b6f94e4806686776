package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;

import ai.onnx.proto.OnnxMl;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.Planner;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.readers.internal.table.Npy;
import org.sagaimu.readers.internal.video.SimulatedClips;

/** Simulated gestures: a bump at one of four moments, in the acceleration and as a flash in the clip. */
class VideoTest {
    private static final String RUN =
            "--task activity --set window.length=64 --set window.rate_hz=40 --set split.test_users=u4,u5 --set split.ratios=1,0,0 --shots 1 --set pretrain.batch_size=8";
    private static final String SMALL = "--set pretrain.backbone=compact --set video.loss=softmax";

    @TempDir
    static Path data;

    @BeforeAll
    static void simulate() throws IOException {
        StringBuilder manifest = new StringBuilder("file,activity,user,rate_hz,acc_unit,video,embedding\n");
        Random random = new Random(1);
        for (int trial = 0; trial < 48; trial++) {
            int kind = trial % 4;
            AtomicFiles.write(
                    data.resolve(trial + ".csv"),
                    IntStream.range(0, 60)
                            .mapToObj(t -> (t / 15 == kind ? Math.sin(0.3 * (kind + 1) * t) : 0) + ","
                                    + 0.3 * random.nextGaussian() + "," + (1 + 0.3 * random.nextGaussian()))
                            .collect(Collectors.joining("\n", "acc_x,acc_y,acc_z\n", "")));
            SimulatedClips.write(
                    data.resolve(trial + ".mp4"),
                    12,
                    (frame, column) -> frame / 3 == kind && column / 8 == kind ? 220 : 40);
            float[] embedding = new float[4];
            IntStream.range(0, 4)
                    .forEach(i -> embedding[i] = (i == kind ? 1 : 0) + 0.1f * (float) random.nextGaussian());
            AtomicFiles.write(data.resolve(trial + ".npy"), Npy.encode(List.of(embedding), 4));
            manifest.append("%d.csv,g%d,u%d,50,g,%1$d.mp4,%1$d.npy%n".formatted(trial, kind, trial / 8));
        }
        AtomicFiles.write(data.resolve("manifest.csv"), manifest.toString());
    }

    private static JsonNode train(Path out, Object... flags) throws IOException {
        Cli.succeed("train", data, RUN, List.of(flags), "--out", out);
        return new ObjectMapper().readTree(out.resolve("metrics.json").toFile());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                SMALL,
                "--set video.source=embeddings --set pretrain.backbone=imu2clip --set pretrain.epochs=150",
                SMALL
                        + " --set video.source=embeddings --set pretrain.objective=masks --set pretrain.weights.alignment=6"
            })
    void zeroShotFindsTheGestureAndThenNeedsNoVideo(String flags, @TempDir Path out) throws IOException {
        assertThat(train(out, "--method zero-shot", flags)
                        .at("/zero_shot/0/mean")
                        .asDouble())
                .isGreaterThan(0.7);
        assertThat(Cli.succeed("predict", out.resolve("model.safetensors"), data.resolve("46.csv"), "--rate-hz 50")
                        .out())
                .hasLineCount(2)
                .contains("0.000,1.199");
    }

    @Test
    void aFrozenModelEmbedsTheClipsOnce(@TempDir Path home) throws IOException {
        OnnxMl.GraphProto.Builder graph = OnnxMl.GraphProto.newBuilder().setName("pixels");
        graph.addNodeBuilder().setOpType("Flatten").addInput("in").addOutput("out");
        OnnxMl.TensorShapeProto.Builder shape = graph.addInputBuilder()
                .setName("in")
                .getTypeBuilder()
                .getTensorTypeBuilder()
                .setElemType(1)
                .getShapeBuilder();
        IntStream.of(1, 4, 3, 4, 4).forEach(size -> shape.addDimBuilder().setDimValue(size));
        graph.addOutputBuilder()
                .setName("out")
                .getTypeBuilder()
                .getTensorTypeBuilder()
                .setElemType(1);
        Path model = Files.write(
                home.resolve("video.onnx"),
                OnnxMl.ModelProto.newBuilder()
                        .setIrVersion(7)
                        .setDocString(home.toString())
                        .addOpsetImport(OnnxMl.OperatorSetIdProto.newBuilder().setVersion(13))
                        .setGraph(graph)
                        .build()
                        .toByteArray());
        Cli run = Cli.succeed(
                "train",
                data,
                RUN,
                SMALL,
                "--method zero-shot --set",
                "video.model=" + model,
                "--out",
                home.resolve("run"));
        assertThat(run.err()).containsOnlyOnce("Embedding the clips");
        assertThat(new ObjectMapper()
                        .readTree(home.resolve("run/metrics.json").toFile())
                        .at("/test/accuracy")
                        .asDouble())
                .isGreaterThan(0.7);
    }

    @Test
    void patchTstLearnsFromTheImuAloneAndItsEncoderExports(@TempDir Path out) throws IOException {
        assertThat(train(out, "--method patchtst --set pretrain.epochs=5 --set finetune.epochs=40 --set labels.shots=8")
                        .at("/test/accuracy")
                        .asDouble())
                .isGreaterThan(0.7);
        assertThat(Cli.succeed("export", out.resolve("backbone.safetensors"), "--format onnx --out", out)
                        .out())
                .contains("within");
        assertThat(Cli.refusal(
                        "train",
                        data,
                        RUN,
                        "--method zero-shot --backbone",
                        out.resolve("backbone.safetensors"),
                        "--out",
                        out.resolve("more")))
                .contains("pretrained with this kind of video");
    }

    @Test
    void heldOutClassesAreKeptFromPretraining() {
        Settings settings = Overrides.NONE
                .with("method", "crossmodal", "")
                .with("window.length", "64", "")
                .with("task", "activity", "")
                .with("labels.classes", "g0,g3", "")
                .with("labels.held_out", "true", "")
                .resolve();
        Input input = Input.of(data);
        Plan plan = Planner.prepare(input, input.read(settings, Progress.silent()), settings);
        assertThat(Arrays.stream(plan.setup().unlabelled().windows())
                        .map(plan.setup().data().track("activity")::label))
                .containsOnly(1, 2);
        assertThat(plan.evaluation().scored().classes()).isEqualTo(2);
    }
}
