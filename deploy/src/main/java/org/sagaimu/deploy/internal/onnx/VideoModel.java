package org.sagaimu.deploy.internal.onnx;

import ai.onnx.proto.OnnxMl;
import com.google.protobuf.InvalidProtocolBufferException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.sagaimu.core.internal.WholeFiles;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.clip.ClipReader;
import org.sagaimu.data.internal.clip.Square;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.pretrain.internal.video.ClipSource;

/**
 * A frozen video model such as VideoMAE. It takes {@code [batch, frame, colour, row, column]} with ImageNet's
 * normalisation and a centre crop, and its first output is averaged over all but its last dimension.
 */
public record VideoModel(ClipReader reader) implements ClipSource.FrozenModel {
    private static final float[] MEANS = {0.485f, 0.456f, 0.406f};
    private static final float[] DEVIATIONS = {0.229f, 0.224f, 0.225f};
    /** VideoMAE's sizes, used for dimensions that a model leaves free. */
    private static final int FRAMES = 16;

    private static final int SIZE = 224;

    @Override
    public List<Path> files(Path model) {
        Stream<Path> weights = WholeFiles.read(model, in -> initializers(model, in)).stream()
                .flatMap(tensor -> tensor.getExternalDataList().stream())
                .filter(entry -> entry.getKey().equals("location"))
                .map(entry -> externalData(model, entry.getValue()));
        return Stream.concat(Stream.of(model), weights).distinct().toList();
    }

    private static List<OnnxMl.TensorProto> initializers(Path model, InputStream in) throws IOException {
        try {
            return OnnxMl.ModelProto.parseFrom(in).getGraph().getInitializerList();
        } catch (InvalidProtocolBufferException e) {
            throw unusable(model, "it is no ONNX file");
        }
    }

    private static Path externalData(Path model, String location) {
        Path file = model.toAbsolutePath().resolveSibling(location).normalize();
        if (!file.startsWith(model.toAbsolutePath().resolveSibling("").normalize()) || !Files.isRegularFile(file)) {
            throw new BadInputException(
                    model.toString(),
                    "its weights are in " + location + ", which its folder lacks",
                    "Keep the model together with the files that were exported with it");
        }
        return file;
    }

    @Override
    public void embed(Path file, Dataset data, int[] windows, BiConsumer<Integer, float[]> sink) {
        OptionalRuntime.require(file.toString());
        try (OnnxSession session = new OnnxSession(file)) {
            long[] shape = session.inputShape();
            if (shape.length != 5) {
                throw new IllegalArgumentException("its input has the shape " + Arrays.toString(shape));
            }
            int frames = shape[1] > 0 ? (int) shape[1] : FRAMES;
            int size = shape[3] > 0 ? (int) shape[3] : SIZE;
            reader.frames(
                    data,
                    windows,
                    frames,
                    Square.centreCrop(size),
                    (window, clip) -> sink.accept(
                            window,
                            pooled(session.run(normalised(clip), 1, frames, MEANS.length, size, size)
                                    .get(0))));
        } catch (IllegalArgumentException e) {
            throw unusable(file, String.valueOf(e.getMessage()));
        }
    }

    private static BadInputException unusable(Path model, String reason) {
        return new BadInputException(
                model.toString(),
                "this is not a usable video model: " + reason,
                "Export it to ONNX with one input, [batch, frame, 3, size, size]");
    }

    private static float[] normalised(byte[][] clip) {
        FloatBuffer input = FloatBuffer.allocate(clip.length * clip[0].length);
        for (byte[] frame : clip) {
            for (int i = 0; i < frame.length; i++) {
                int colour = i / (frame.length / MEANS.length);
                input.put(((frame[i] & 0xFF) / 255f - MEANS[colour]) / DEVIATIONS[colour]);
            }
        }
        return input.array();
    }

    private static float[] pooled(Tensor output) {
        float[] mean = new float
                [output.dimensions().isEmpty()
                        ? 1
                        : output.dimensions().get(output.dimensions().size() - 1)];
        for (int i = 0; i < output.values().length; i++) {
            mean[i % mean.length] += output.values()[i] * mean.length / output.values().length;
        }
        return mean;
    }
}
