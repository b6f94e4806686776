package org.sagaimu.pretrain.internal.video;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.CacheFolder;
import org.sagaimu.core.internal.Sha256;
import org.sagaimu.core.internal.WholeFiles;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.clip.ClipReader;
import org.sagaimu.data.internal.clip.PairedFile;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.store.Safetensors;

/** Reads the clips, or their embeddings, that go with some windows. */
public record ClipSource(VideoOptions options, ClipReader reader, FrozenModel frozenModel) {
    /** Raise it when the same clips and model give other embeddings. */
    private static final int CACHE_VERSION = 2;

    /** Runs an ONNX video model, whose runtime lies in a module above this one. */
    public interface FrozenModel {
        /** Passes each window's number and its clip's embedding to {@code sink}. */
        void embed(Path model, Dataset data, int[] windows, BiConsumer<Integer, float[]> sink);

        /** The model's file, and those that hold its weights. */
        List<Path> files(Path model);
    }

    /** A fingerprint of the paired files and of the frozen model. */
    public String fingerprint(Dataset data) {
        List<Path> modelFiles = options.model().isEmpty() ? List.of() : frozenModel.files(Path.of(options.model()));
        return " " + reader.fingerprint(data, options.column())
                + modelFiles.stream()
                        .map(file -> Sha256.ofFile(file.toString()))
                        .collect(Collectors.joining());
    }

    /** The video side of these windows. */
    public VideoSide read(Dataset data, int[] windows, Progress progress) {
        if (options.source() == VideoOptions.Source.EMBEDDINGS) {
            return new ClipVectors(reader.embeddings(data, windows));
        }
        return options.model().isEmpty()
                ? new Tubelets(reader, data, windows)
                : new ClipVectors(frozen(data, windows, progress));
    }

    /** Every clip of the dataset goes through the frozen model once. */
    private Map<Integer, float[]> frozen(Dataset data, int[] windows, Progress progress) {
        reader.require(data, windows, PairedFile.VIDEO);
        int[] paired = IntStream.range(0, data.size())
                .filter(window -> PairedFile.VIDEO.pairs(data, window))
                .toArray();
        Path file = CacheFolder.path()
                .resolve("clips")
                .resolve(Sha256.hex(CACHE_VERSION + data.fingerprint() + fingerprint(data)) + ".safetensors");
        if (!Files.exists(file)) {
            progress.note("Embedding the clips of " + paired.length + " windows, once.");
            Map<String, Tensor> vectors = new TreeMap<>();
            frozenModel.embed(
                    Path.of(options.model()),
                    data,
                    paired,
                    (window, vector) -> vectors.put(window.toString(), Tensor.vector(vector)));
            AtomicFiles.write(file, new Safetensors(Map.of(), vectors).encode());
        }
        try {
            Safetensors cached = Safetensors.decode(WholeFiles.bytes(file));
            return Arrays.stream(windows)
                    .boxed()
                    .collect(Collectors.toMap(
                            window -> window,
                            window -> cached.tensor(window.toString()).values()));
        } catch (IllegalArgumentException e) {
            throw new BadInputException(file.toString(), "these cached embeddings are damaged", "Delete the file");
        }
    }
}
