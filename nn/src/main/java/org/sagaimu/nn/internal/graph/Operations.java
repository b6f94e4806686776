package org.sagaimu.nn.internal.graph;

/** Counts the multiply-adds in the matrix products of a forward pass. The EgoCHARM paper calls those FLOPs. */
public final class Operations {
    private Operations() {}

    public static long multiplyAdds(Graph graph) {
        return graph.nodes().stream()
                .skip(1)
                .mapToLong(Operations::multiplyAdds)
                .sum();
    }

    public static long multiplyAdds(Node node) {
        Layer layer = node.layer();
        Shape in = node.inputs().get(0).shape();
        if (layer instanceof Layer.Each each) {
            return new Tiles(in, each.graph().input()).count() * multiplyAdds(each.graph());
        } else if (layer instanceof Layer.Attention) {
            return 2L * in.size() * in.steps();
        } else if (layer instanceof Layer.LogSpectrum spectrum) {
            return 2L * in.size() * spectrum.width() * spectrum.bands();
        } else if (layer instanceof Layer.Position) {
            return 0;
        }
        // Every other matrix is applied once a step.
        return node.shape().steps()
                * node.parameters().stream()
                        .filter(parameter -> parameter.dimensions().size() > 1)
                        .mapToLong(Parameter::size)
                        .sum();
    }
}
