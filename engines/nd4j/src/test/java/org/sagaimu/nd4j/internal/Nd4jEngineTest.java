package org.sagaimu.nd4j.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nd4j.autodiff.samediff.SDVariable;
import org.nd4j.autodiff.samediff.config.SDValue;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.engine.Session;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;

class Nd4jEngineTest {
    private static final Graph GRAPH =
            Graph.of("out", Node.input(2, 3).then(new Layer.Linear("layer", 4), new Layer.Gelu()));

    @TempDir
    Path home;

    /** A whole program, since ND4J starts only once in a process. */
    static final class OneStep {
        public static void main(String[] arguments) {
            List<Term> terms = List.of(new Term("out", new Loss.SquaredError()));
            try (Session session = new Nd4jEngine(1).open(GRAPH, terms, Set.of())) {
                session.gradient(Batch.of(new float[6]), new float[GRAPH.parameterCount()]);
            } catch (BackendUnavailableException e) {
                System.out.println(e.getMessage());
            }
        }
    }

    @Test
    void startingAndDifferentiatingPrintNothing() throws Exception {
        assertThat(printedByOneStep(jar -> true)).isEmpty();
    }

    @Test
    void missingNativesAreExplainedInOneLine() throws Exception {
        String printed = printedByOneStep(
                jar -> !jar.matches(".*nd4j-native-[^/\\\\]*(x86_64|arm64).jar"), "-Duser.home=" + home);
        assertThat(printed).hasLineCount(1).contains("does not load", "--engine cpu");
    }

    @Test
    void aRunFreesItsNativeArrays() {
        new Nd4jEngine(1);
        Program program = new Program(GRAPH, false);
        SDVariable output = program.value(GRAPH.output("out"));
        program.prepare(output.getSameDiff(), List.of(output.name()))
                .on(new float[GRAPH.parameterCount()], List.of(new Example(GRAPH, List.of())));
        Map<?, SDValue> computed = output.getSameDiff()
                .getSessions()
                .get(Thread.currentThread().getId())
                .getNodeValueOutputs();
        assertThat(computed.values())
                .isNotEmpty()
                .allMatch(value -> value.getTensorValue().wasClosed());
    }

    private String printedByOneStep(Predicate<String> keepJar, String... flags)
            throws IOException, InterruptedException {
        String classPath = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(keepJar)
                .collect(Collectors.joining(File.pathSeparator));
        ProcessBuilder builder = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString());
        builder.command().addAll(List.of(flags));
        builder.command().addAll(List.of("-XX:TieredStopAtLevel=1", "-cp", classPath, OneStep.class.getName()));
        // The JVM would announce it.
        builder.environment().remove("JAVA_TOOL_OPTIONS");
        Path log = home.resolve("printed");
        int status = builder.redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start()
                .waitFor();
        assertThat(status).as(Files.readString(log)).isZero();
        return Files.readString(log);
    }
}
