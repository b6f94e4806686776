package org.sagaimu.downstream.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.downstream.internal.model.Backbone;
import org.sagaimu.downstream.internal.model.InputRange;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.model.Provenance;
import org.sagaimu.downstream.internal.neural.Classification;
import org.sagaimu.downstream.internal.neural.Head;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.store.Safetensors;

class ModelFileTest {
    private static final Graph ENCODER =
            Graph.of(Outputs.EMBEDDING, Node.input(3, 8).then(new Layer.Linear("embed", 2)));
    private static final Network NETWORK = Network.random(Classification.graph(ENCODER, Head.POOLED, 2), 1);
    private static final Windowing WINDOWING = new Windowing(20, 8, List.of(Sensor.ACC));
    private static final Provenance PROVENANCE = new Provenance("data", "part", "seed = 1\n", 1, "0.1.0", "17");

    @TempDir
    Path home;

    private Path written() {
        Path file = home.resolve("mine.safetensors");
        new Model(
                        WINDOWING,
                        List.of("gehen", "\"läuft\""),
                        new NeuralClassifier(NETWORK),
                        InputRange.HUMAN_MOTION,
                        PROVENANCE)
                .write(file);
        return file;
    }

    @Test
    void aModelComesBackWhole() {
        Model model = Model.read(written());
        assertThat(model.windowing()).isEqualTo(WINDOWING);
        assertThat(model.classes()).containsExactly("gehen", "\"läuft\"");
        assertThat(model.provenance()).isEqualTo(PROVENANCE);
        assertThat(((NeuralClassifier) model.classifier()).network().values()).isEqualTo(NETWORK.values());
    }

    @Test
    void anyFlippedBitOrCutIsRefusedByName() throws IOException {
        Path file = written();
        byte[] whole = Files.readAllBytes(file);
        for (int position = 0; position < whole.length; position++) {
            byte[] flipped = whole.clone();
            flipped[position] ^= 1;
            for (byte[] damaged : List.of(flipped, Arrays.copyOf(whole, position))) {
                Files.write(file, damaged);
                // The spaces that pad the header carry nothing.
                if (damaged != flipped || whole[position] != ' ') {
                    assertThatThrownBy(() -> Model.read(file))
                            .as("byte " + position)
                            .isInstanceOf(BadInputException.class)
                            .hasMessageContaining("mine.safetensors");
                }
            }
        }
    }

    @Test
    void aNewerFormatAsksForAnUpgrade() throws IOException {
        Path file = written();
        Files.write(
                file,
                Safetensors.decode(Files.readAllBytes(file))
                        .with("format_version", "3")
                        .encode());
        assertThatThrownBy(() -> Model.read(file)).hasMessageContainingAll("mine.safetensors", "version 3", "Upgrade");
    }

    @Test
    void aModelIsNotTakenForABackbone() {
        assertThatThrownBy(() -> Backbone.read(written())).hasMessageContaining("this is a model, not a Saga backbone");
    }
}
