package org.sagaimu.api.internal.pipeline;

import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.settings.Settings;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Split;
import org.sagaimu.downstream.internal.hierarchy.Hierarchy;
import org.sagaimu.downstream.internal.model.Backbone;
import org.sagaimu.downstream.internal.neural.Classification;
import org.sagaimu.downstream.internal.neural.Standardisation;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;

/** The networks that a run's settings describe. */
public final class Networks {
    private static final int MOST_SAMPLED = 500;

    private Networks() {}

    /** What embeds a window or, under a hierarchy, a short one. It is built on {@code backbone} if there is one. */
    public static Graph encoder(Setup setup, @Nullable Graph backbone) {
        Hierarchy hierarchy = setup.settings().hierarchy();
        UnaryOperator<Node> base = backbone == null
                ? setup.settings()::backbone
                : window -> Objects.requireNonNull(
                        backbone.upTo(Outputs.EMBEDDING).on(window).get(Outputs.EMBEDDING));
        if (hierarchy.used() && setup.data().length() % hierarchy.length() != 0) {
            throw new BadInputException(
                    "hierarchy.length",
                    "the window's " + setup.data().length() + " samples are no multiple of " + hierarchy.length(),
                    "Change it or window.length");
        }
        Node window = Node.input(
                setup.data().channels(),
                hierarchy.used() ? hierarchy.length() : setup.data().length());
        return building(() -> Graph.of(
                Outputs.EMBEDDING,
                hierarchy.used() ? hierarchy.low().encoder(window, hierarchy, base) : base.apply(window)));
    }

    /** The encoder that fine-tuning starts from. */
    static Network start(Setup setup, @Nullable Backbone backbone, Engine engine) {
        long seed = setup.settings().seed();
        if (backbone != null) {
            return backbone.network().extendTo(encoder(setup, backbone.network().graph()), seed);
        }
        Corpus corpus = Corpus.of(setup, Split.evenSample(setup.split().train(), MOST_SAMPLED));
        return Standardisation.fit(Network.random(encoder(setup, null), seed), corpus.sample(), engine);
    }

    /** From a window to its logits. */
    static Graph classifier(Setup setup, Graph encoder, int classes) {
        Settings settings = setup.settings();
        return settings.hierarchy().used()
                ? settings.hierarchy().graph(encoder, setup.data().length(), classes)
                : Classification.graph(encoder, settings.finetune().head(), classes);
    }

    /** Turns a layer's complaint into a refusal. */
    static <T> T building(Supplier<T> network) {
        try {
            return network.get();
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    "pretrain.backbone",
                    String.valueOf(e.getMessage()),
                    "Choose another backbone, objective or window.length");
        }
    }
}
