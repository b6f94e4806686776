package org.sagaimu.downstream.internal.neural;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.masking.internal.Views;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.train.Objective;

/**
 * Fine-tuning with cross-entropy (equation 8 of the Saga paper).
 *
 * @param backbonePace the backbone's share of the learning rate; zero freezes it
 * @param smoothing the share of each target that is spread over all classes
 */
public record Classification(Graph graph, Labelled labelled, Views source, double backbonePace, double smoothing)
        implements Objective {
    /** Puts a head on a backbone's embedding, leaving its decoder behind. */
    public static Graph graph(Graph backbone, Head head, int classes) {
        Node embedding = backbone.output(Outputs.EMBEDDING);
        return new Graph(Map.of(Outputs.EMBEDDING, embedding, Outputs.LOGITS, head.logits(embedding, classes)));
    }

    @Override
    public List<Term> terms() {
        return List.of(new Term(Outputs.LOGITS, new Loss.CrossEntropy()));
    }

    @Override
    public int items() {
        return labelled.size();
    }

    @Override
    public double pace(String parameter) {
        if (graph.upTo(Outputs.EMBEDDING).parameterNames().contains(parameter)) {
            return backbonePace;
        }
        return Description.FIXED.contains(parameter) ? 0 : 1;
    }

    @Override
    public void fill(int item, int view, Example example) {
        source.draw(labelled.windows()[item], example.random(), example.input());
        Arrays.fill(example.target(0), (float) (smoothing / labelled.classes()));
        example.target(0)[labelled.labels()[item]] += (float) (1 - smoothing);
    }
}
