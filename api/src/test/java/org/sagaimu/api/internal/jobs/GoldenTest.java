package org.sagaimu.api.internal.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sagaimu.Saga;
import org.sagaimu.core.internal.WholeFiles;
import org.sagaimu.cpu.internal.CpuEngine;
import org.sagaimu.cpu.internal.kernel.PlainKernels;
import org.sagaimu.downstream.internal.Architecture;
import org.sagaimu.downstream.internal.head.GruHead;
import org.sagaimu.downstream.internal.model.LimuModel;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.engine.Session;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.store.GraphJson;
import org.sagaimu.nn.internal.store.Safetensors;
import org.sagaimu.pretrain.internal.LimuImport;

/** Against PyTorch's predictions, computed in float64, for the weights that LIMU-BERT's authors published. */
@EnabledIfEnvironmentVariable(named = "SAGA_TEST_DATA", matches = ".+", disabledReason = "needs the reference files")
class GoldenTest {
    private static final int STEPS = 120;

    private final Path shared = Path.of(System.getenv("SAGA_TEST_DATA"));
    private final Path backboneFile = shared.resolve("reference/limu-bert-motion.safetensors");
    private final Path headFile = shared.resolve("reference/limu-gru-motion.safetensors");
    private final Safetensors golden =
            Safetensors.decode(WholeFiles.bytes(shared.resolve("reference/limu-golden.safetensors")));
    private final float[][] inputs = windows("input");

    static Stream<Engine> engines() {
        return Stream.of(new CpuEngine(2), new CpuEngine(2, PlainKernels::new));
    }

    @ParameterizedTest
    @MethodSource("engines")
    void reconstruction(Engine engine) {
        Network network = LimuImport.backbone(backboneFile, "test").network();
        float[][] masks = windows("mask");
        double masked = IntStream.range(0, golden.tensor("mask").values().length)
                .mapToDouble(i -> golden.tensor("mask").values()[i])
                .sum();
        Batch batch = batch((index, example) -> {
            for (int i = 0; i < inputs[index].length; i++) {
                example.input()[i] = inputs[index][i] * (1 - masks[index][i]);
                example.target(0)[i] = inputs[index][i];
                example.weight(0)[i] = (float) (masks[index][i] * inputs.length / masked);
            }
        });
        assertOutput(engine, network, Batch.of(inputs), Outputs.EMBEDDING);
        assertOutput(engine, network, batch, Outputs.RECONSTRUCTION);
        assertGradients(
                engine, network, batch, new Term(Outputs.RECONSTRUCTION, new Loss.SquaredError()), "reconstruction");
    }

    @ParameterizedTest
    @MethodSource("engines")
    void classification(Engine engine) {
        Model model = LimuModel.of(
                LimuImport.backbone(backboneFile, "test"), headFile, List.of("a", "b", "c", "d", "e", "f"));
        Network imported = ((NeuralClassifier) model.classifier()).network();
        String withDropout = GraphJson.write(new Architecture.Flat(new GruHead()).classifier(imported.graph(), 120, 6));
        Network network =
                Network.of(GraphJson.read(withDropout.replace("\"rate\":0.5", "\"rate\":0")), imported.tensors());
        Batch batch = batch((index, example) -> {
            System.arraycopy(inputs[index], 0, example.input(), 0, inputs[index].length);
            Arrays.fill(example.target(0), 0);
            example.target(0)[(int) golden.tensor("labels").values()[index]] = 1;
        });
        assertOutput(engine, network, batch, Outputs.LOGITS);
        assertGradients(engine, network, batch, new Term(Outputs.LOGITS, new Loss.CrossEntropy()), "classification");
    }

    @Test
    void theImportedModelScoresAsItDoesInPyTorch(@TempDir Path folder) {
        Path model = folder.resolve("limu.safetensors");
        Saga saga = Saga.defaults().quiet();
        saga.importLimuBert(
                backboneFile,
                headFile,
                List.of("downstairs", "upstairs", "sitting", "standing", "walking", "jogging"),
                model);
        assertThat(saga.evaluate(model, shared.resolve("data/motionsense.zip"), "activity")
                        .accuracy())
                .isCloseTo(0.926, within(0.01));
    }

    private void assertOutput(Engine engine, Network network, Batch batch, String output) {
        float[][] expected = windows(output);
        float[][] actual = new float[expected.length][expected[0].length];
        try (Session session = engine.open(network)) {
            session.predict(inputsOf(batch, network.graph(), output), output, actual);
        }
        for (int window = 0; window < expected.length; window++) {
            assertClose(output, actual[window], expected[window]);
        }
    }

    private static Batch inputsOf(Batch batch, Graph graph, String output) {
        float[][] inputs = new float[batch.size()][];
        for (int index = 0; index < inputs.length; index++) {
            Example example = new Example(graph, List.of(new Term(output, new Loss.SquaredError())));
            batch.fill(index, example);
            inputs[index] = example.input();
        }
        return Batch.of(inputs);
    }

    private void assertGradients(Engine engine, Network network, Batch batch, Term term, String task) {
        float[] gradient = new float[network.values().length];
        try (Session session = engine.open(network.graph(), List.of(term), Set.of())) {
            session.load(network.values());
            assertClose(
                    task,
                    new float[] {(float) session.gradient(batch, gradient)},
                    golden.tensor(task + "_loss").values());
        }
        Map<String, Tensor> expected = new HashMap<>();
        golden.tensors()
                .forEach((name, tensor) -> expected.put(LimuImport.rename(name.replace(task + "_grad.", "")), tensor));
        new Network(network.graph(), gradient)
                .tensors()
                .forEach((name, actual) ->
                        assertClose(name, actual.values(), expected.get(name).values()));
    }

    private static void assertClose(String name, float[] actual, float[] expected) {
        double largest = IntStream.range(0, expected.length)
                .mapToDouble(i -> Math.abs(expected[i]))
                .max()
                .orElseThrow();
        assertThat(actual).as(name).containsExactly(expected, within((float) (1e-3 * largest + 1e-7)));
    }

    /** From PyTorch's {@code [window][time][feature]} to ours. */
    private float[][] windows(String name) {
        Tensor tensor = golden.tensor(name);
        int steps = tensor.dimensions().size() == 3 ? STEPS : 1;
        int features = tensor.dimensions().get(tensor.dimensions().size() - 1);
        float[][] windows = new float[tensor.dimensions().get(0)][steps * features];
        for (int i = 0; i < tensor.values().length; i++) {
            windows[i / features / steps][i % features * steps + i / features % steps] = tensor.values()[i];
        }
        return windows;
    }

    private Batch batch(BiConsumer<Integer, Example> filler) {
        return new Batch() {
            @Override
            public int size() {
                return inputs.length;
            }

            @Override
            public void fill(int index, Example example) {
                filler.accept(index, example);
            }
        };
    }
}
