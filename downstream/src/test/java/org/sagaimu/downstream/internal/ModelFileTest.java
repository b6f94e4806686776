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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.downstream.internal.head.PooledHead;
import org.sagaimu.downstream.internal.model.InputRange;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.store.Provenance;
import org.sagaimu.nn.internal.store.Safetensors;
import org.sagaimu.nn.internal.store.SealedFile;
import org.sagaimu.pretrain.internal.PretrainedBackbone;

class ModelFileTest {
    private static final Graph ENCODER =
            Graph.of(Outputs.EMBEDDING, Node.input(3, 8).then(new Layer.Linear("embed", 2)));
    private static final Network NETWORK =
            Network.random(new Architecture.Flat(new PooledHead()).classifier(ENCODER, 8, 2), 1);
    private static final Windowing WINDOWING = new Windowing(20, 8, List.of(Sensor.ACC));
    private static final Provenance PROVENANCE =
            new Provenance("data", "part", "seed = 1\n", 1, "0.1.0", "17", "", List.of());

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
                        .with("format_version", "5")
                        .encode());
        assertThatThrownBy(() -> Model.read(file)).hasMessageContainingAll("mine.safetensors", "version 5", "Upgrade");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "classes | [\"a\"] | its network has 2 classes",
                "classes | [\"a\",\"b\",\"c\"] | its metadata names 3",
                "classes | [\"a\",\"a\"] | names a class twice",
                "classes | null | is empty",
                "windowing | {\"rate_hz\":20,\"length\":9,\"sensors\":[\"acc\"]} | its metadata says 3 of 9",
                "windowing | {\"rate_hz\":20,\"length\":8,\"sensors\":[\"acc\",\"gyro\"]} | its metadata says 6 of 8",
                "hierarchical | true | has no low level",
                "classifier | forest | is missing"
            })
    void metadataThatDisagreesWithTheGraphIsRefused(String key, String value, String message) throws IOException {
        Path file = written();
        SealedFile.MODEL.write(
                file, Safetensors.decode(Files.readAllBytes(file)).with(key, value));
        assertThatThrownBy(() -> Model.read(file))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("mine.safetensors", message);
    }

    @Test
    void aModelIsNotTakenForABackbone() {
        assertThatThrownBy(() -> PretrainedBackbone.read(written()))
                .hasMessageContaining("this is a model, not a Saga backbone");
    }
}
