package org.sagaimu.downstream.internal;

import java.util.Map;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.nn.internal.block.GraphTensor;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.pretrain.internal.task.Corpus;
import org.sagaimu.spi.Head;

/** How a classifier's network is put together: a backbone under a head, or a hierarchy of two models. */
public interface Architecture {
    /** Whether the encoder embeds short windows inside each window. */
    boolean hierarchical();

    /** Whether the encoder is a backbone, and so can be pretrained. */
    boolean usesBackbone();

    /** The windows of a run that starts from the backbone in {@code file}, which has windows of its own. */
    Windowing windowing(Windowing wanted, Windowing ofBackbone, String file);

    /** What the encoder sees of these windows. */
    Corpus encoderInputs(Corpus windows);

    /** From one input of the encoder to its embedding. */
    Graph encoder(Dataset data, UnaryOperator<Node> backbone);

    /** From a window of {@code length} samples to its logits. */
    Graph classifier(Graph encoder, int length, int classes);

    /** The most parameters that a search may give the encoder, if its size can be chosen. */
    OptionalInt parameterBudget();

    /**
     * A backbone on the whole window, under a head.
     *
     * @param pieceLength above zero, the head classifies each piece of so many steps, and the probabilities are averaged
     */
    record Flat(Head head, int pieceLength) implements Architecture {
        /** The head reads the whole embedding. */
        public Flat(Head head) {
            this(head, 0);
        }

        @Override
        public boolean hierarchical() {
            return false;
        }

        @Override
        public boolean usesBackbone() {
            return true;
        }

        @Override
        public Windowing windowing(Windowing wanted, Windowing ofBackbone, String file) {
            return ofBackbone;
        }

        @Override
        public Corpus encoderInputs(Corpus windows) {
            return windows;
        }

        @Override
        public Graph encoder(Dataset data, UnaryOperator<Node> backbone) {
            return Graph.of(Outputs.EMBEDDING, backbone.apply(Node.input(data.channels(), data.length())));
        }

        @Override
        public Graph classifier(Graph encoder, int length, int classes) {
            Node embedding = encoder.output(Outputs.EMBEDDING);
            UnaryOperator<Node> classify = steps -> GraphTensor.classify(head, steps, classes);
            if (pieceLength > 0 && embedding.shape().steps() % pieceLength != 0) {
                throw new IllegalArgumentException("finetune.piece_length does not divide the embedding's "
                        + embedding.shape().steps() + " steps");
            }
            Node logits = pieceLength == 0 ? classify.apply(embedding) : embedding.perSubwindow(pieceLength, classify);
            return new Graph(Map.of(Outputs.EMBEDDING, embedding, Outputs.LOGITS, logits));
        }

        @Override
        public OptionalInt parameterBudget() {
            return OptionalInt.empty();
        }
    }
}
