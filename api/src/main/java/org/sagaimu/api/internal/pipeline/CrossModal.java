package org.sagaimu.api.internal.pipeline;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.settings.Settings;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.AtomicFiles;
import org.sagaimu.data.internal.CacheFolder;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Randoms;
import org.sagaimu.data.internal.Sha256;
import org.sagaimu.data.internal.WholeFiles;
import org.sagaimu.data.internal.video.Embeddings;
import org.sagaimu.data.internal.video.Pairs;
import org.sagaimu.deploy.internal.onnx.VideoModel;
import org.sagaimu.downstream.internal.Classifier;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.model.Backbone;
import org.sagaimu.downstream.internal.neural.Inference;
import org.sagaimu.downstream.internal.neural.Prototypes;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.store.Safetensors;
import org.sagaimu.nn.internal.train.Objective;
import org.sagaimu.pretrain.internal.ClipVectors;
import org.sagaimu.pretrain.internal.LossWeights;
import org.sagaimu.pretrain.internal.Tubelets;
import org.sagaimu.pretrain.internal.VideoAlignment;
import org.sagaimu.pretrain.internal.VideoSide;

/** Pairs a run's windows with their clips, for pretraining and for zero-shot classification. */
final class CrossModal {
    private CrossModal() {}

    static void requireUsable(Setup setup) {
        Settings settings = setup.settings();
        boolean zeroShot = settings.classifier() == Settings.ClassifierKind.PROTOTYPES;
        if (zeroShot) {
            Backbone given = setup.givenBackbone();
            if (given == null ? !settings.aligns() : given.video() == null) {
                throw noVideoSide();
            }
        }
        if ((zeroShot || settings.aligns()) && settings.hierarchy().used()) {
            throw new BadInputException(
                    "hierarchy.low",
                    "clips are paired with whole windows",
                    "Pretrain with saga pretrain on the short windows, and give that backbone");
        }
        if (settings.pretrains() && settings.aligns()) {
            Pairs.require(setup.data(), setup.unlabelled(), settings.video().column());
        }
    }

    private static BadInputException noVideoSide() {
        return new BadInputException(
                "classifier",
                "prototypes need a backbone that was pretrained with this kind of video",
                "Use --method zero-shot, with the video settings of the pretraining");
    }

    /** The alignment, beside {@code own} if there is one. */
    static Objective objective(Setup setup, @Nullable Objective own, Machine machine) {
        Settings settings = setup.settings();
        Corpus corpus = Corpus.of(setup);
        List<Integer> clips =
                new ArrayList<>(Arrays.stream(corpus.windows()).boxed().toList());
        if (settings.video().shuffle()) {
            Collections.shuffle(clips, Randoms.of(settings.pretrainingSeed(), "pairs"));
        }
        LossWeights weights = settings.pretrain().weights();
        return new VideoAlignment(
                own != null
                        ? own
                        : new VideoAlignment.Alone(
                                Networks.encoder(setup, null),
                                corpus.windows(),
                                corpus.views(settings.pretrain().views())),
                side(setup, corpus.windows(), machine),
                clips.stream().mapToInt(Integer::intValue).toArray(),
                settings.video().loss() == Settings.Video.Loss.SIGMOID,
                own == null || weights.total() == 0 ? 1 : weights.alignment() / weights.total());
    }

    /** The run's labels name its prototype clips. No window is trained on one. */
    static Classifier zeroShot(Setup setup, @Nullable Backbone backbone, Machine machine) {
        Labelled prototypes = setup.labelled();
        VideoSide side = side(setup, prototypes.windows(), machine);
        Network video = backbone == null ? null : backbone.video();
        if (backbone == null || video == null || !video.graph().input().equals(side.shape())) {
            throw noVideoSide();
        }
        Engine engine = machine.engine(setup.settings().engine());
        float[][] clips = Inference.outputs(
                video,
                Outputs.SHARED,
                side.inputs(prototypes.windows(), setup.settings().seed()),
                engine);
        return Prototypes.classifier(backbone.network(), clips, prototypes, engine);
    }

    private static VideoSide side(Setup setup, int[] windows, Machine machine) {
        Settings.Video video = setup.settings().video();
        if (video.source() == Settings.Video.Source.EMBEDDINGS) {
            return new ClipVectors(Embeddings.read(setup.data(), windows));
        }
        return video.model().isEmpty()
                ? new Tubelets(setup.data(), windows)
                : new ClipVectors(frozen(setup, windows, machine));
    }

    /** Every clip of the dataset goes through the frozen model once. */
    private static Map<Integer, float[]> frozen(Setup setup, int[] windows, Machine machine) {
        Dataset data = setup.data();
        Pairs.require(data, windows, Pairs.Column.VIDEO);
        int[] paired = IntStream.range(0, data.size())
                .filter(window -> Pairs.Column.VIDEO.pairs(data, window))
                .toArray();
        Path file = CacheFolder.path()
                .resolve("clips")
                .resolve(Sha256.hex(data.fingerprint() + setup.fingerprintOfVideo()) + ".safetensors");
        if (!Files.exists(file)) {
            machine.progress().note("Embedding the clips of " + paired.length + " windows, once.");
            Map<String, Tensor> vectors = new TreeMap<>();
            VideoModel.embed(
                    Path.of(setup.settings().video().model()),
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
