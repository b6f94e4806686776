package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Shape;
import org.sagaimu.readers.internal.simulate.GaitSimulator;

/** The settings of LIMU-BERT's protocol, and validation labels that join the training labels. */
class ValidationLabelsTest {
    private static final String SHORT =
            "--task activity --recipe paper --method scratch --shots 3 --set window.length=40 --set pretrain.backbone=compact --set finetune.learning_rate=0.02";

    @TempDir
    static Path data;

    @TempDir
    Path home;

    @BeforeAll
    static void simulate() {
        GaitSimulator.write(data, 1, 4, 6.5);
    }

    private JsonNode train(String name, String flags) throws IOException {
        Cli.succeed("train", data, SHORT, flags, "--out", home.resolve(name));
        return new ObjectMapper().readTree(home.resolve(name + "/metrics.json").toFile());
    }

    @Test
    void theBestEpochScoresWhatTheBestOfTheShorterRunsDoes() throws IOException {
        String flags = "--set score=validation --set finetune.head=dense --set finetune.epochs=";
        double best = 0;
        for (int epochs = 1; epochs <= 4; epochs++) {
            best = Math.max(
                    best,
                    train("last" + epochs, flags + epochs)
                            .at("/validation/macro_f1")
                            .asDouble());
        }
        assertThat(train("best", flags + "4 --set labels.validation=best-epoch")
                        .at("/validation/macro_f1")
                        .asDouble())
                .isPositive()
                .isEqualTo(best);
    }

    @Test
    void validationLabelsAreCountedWhereTheyAreUsed() throws IOException {
        JsonNode chosen = train("chosen", "--set finetune.epochs=1 --set labels.validation=best-epoch");
        JsonNode joined = train("joined", "--set finetune.epochs=1 --set labels.validation=training");
        assertThat(chosen.get("validation_labels").asInt()).isPositive();
        assertThat(joined.get("labelled_windows").asInt())
                .isEqualTo(chosen.get("labelled_windows").asInt()
                        + chosen.get("validation_labels").asInt());
        assertThat(joined.at("/test/windows")).isEqualTo(chosen.at("/test/windows"));
    }

    @Test
    void aHeadOnPiecesLearnsAndKeepsLogitsForEachPiece() throws IOException {
        JsonNode metrics = train(
                "pieces", "--set finetune.head=dense --set finetune.piece_length=5 --set finetune.learning_rate=0.003");
        assertThat(metrics.at("/test/accuracy").asDouble()).isGreaterThan(2 / 6.0);
        Graph graph = ((NeuralClassifier)
                        Model.read(home.resolve("pieces/model.safetensors")).classifier())
                .network()
                .graph();
        assertThat(graph.outputs()).containsOnlyKeys(Outputs.EMBEDDING, Outputs.LOGITS);
        assertThat(graph.output(Outputs.LOGITS).shape()).isEqualTo(new Shape(6, 2));
    }

    @ParameterizedTest
    @CsvSource({
        "--set finetune.piece_length=7, does not divide",
        "--split none --set labels.validation=best-epoch, no labelled window is in a validation part",
        "--set score=validation --set labels.validation=training, labels that it has learned"
    })
    void whatCannotWorkIsRefused(String flags, String cause) {
        assertThat(Cli.refusal("train", data, SHORT, flags, "--out", home)).contains(cause);
    }
}
