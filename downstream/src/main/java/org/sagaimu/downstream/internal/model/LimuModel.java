package org.sagaimu.downstream.internal.model;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.sagaimu.data.BadInputException;
import org.sagaimu.downstream.internal.head.GruHead;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.nn.internal.block.GraphTensor;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.pretrain.internal.LimuImport;
import org.sagaimu.pretrain.internal.PretrainedBackbone;

/** Turns LIMU-BERT's published backbone and GRU head (Xu et al. 2021) into a model. */
public final class LimuModel {
    /** The published head was trained on slices this long, and its predictions for them are averaged. */
    private static final int HEAD_STEPS = 20;

    private LimuModel() {}

    /** Puts the head in {@code headFile}, whose classes are given in its order, on an imported backbone. */
    public static Model of(PretrainedBackbone backbone, Path headFile, List<String> classes) {
        return LimuImport.read(headFile, "GRU head", tensors -> {
            int outputs = LimuImport.dimension(tensors, "head.out.weight", 0);
            if (classes.size() != outputs || classes.stream().distinct().count() != outputs) {
                throw new BadInputException(
                        "--classes",
                        "the head has " + outputs + " classes, and " + classes + " are named",
                        "Name each once, in the head's order");
            }
            tensors.putAll(backbone.network().tensors());
            Node embedding = backbone.network().graph().output(Outputs.EMBEDDING);
            Node logits =
                    embedding.perSubwindow(HEAD_STEPS, slice -> GraphTensor.classify(new GruHead(), slice, outputs));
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
}
