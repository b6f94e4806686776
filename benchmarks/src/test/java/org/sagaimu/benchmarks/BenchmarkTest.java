package org.sagaimu.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;

class BenchmarkTest {
    @Test
    void aRatioIsTheirMedianOverOurs() {
        Report report = new Report(
                Options.parse(List.of("--threads", "2")),
                List.of(result(Entrant.SAGA, 20, 900, 19), result(Entrant.LIBTORCH, 80), result(Entrant.PEAK, 12)));
        assertThat(report.json())
                .contains("\"pretrain_vs_libtorch\": 4.000", "\"pretrain_share_of_peak\": 0.600")
                .contains("\"pretrain_windows_per_s\": 1600.000")
                .doesNotContain("finetune", "samediff");
        assertThat(report.table()).contains("| pretraining step | Saga | 20.00 | 19.00 to 900.00 | 1,600 |");
    }

    @Test
    void libtorchIsHeldToAvx2AndNotTo128Bits() {
        Options narrow = Options.parse(List.of("--hold", "128"));
        assertThat(narrow.jvmFlags(Entrant.SAGA)).containsExactly("-XX:MaxVectorSize=16");
        assertThat(narrow.environment(Entrant.LIBTORCH)).doesNotContainKey("ATEN_CPU_CAPABILITY");
        assertThat(Options.parse(List.of("--hold", "avx2")).environment(Entrant.LIBTORCH))
                .containsEntry("ATEN_CPU_CAPABILITY", "avx2");
    }

    @Test
    void aWrongCallNamesItsFlag() {
        for (List<String> call :
                List.of(List.of("--threads"), List.of("--threads", "0"), List.of("--only", "all"), List.of("--fast"))) {
            assertThatThrownBy(() -> Options.parse(call)).hasMessageContaining(call.get(0));
        }
    }

    @Test
    void aContestantThatComputesSomethingElseIsNotTimed() {
        float[] ours = {1};
        for (float theirs : new float[] {1.01f, Float.NaN}) {
            assertThatThrownBy(() -> Benchmark.requireAgreement(Entrant.LIBTORCH, ours, List.of(new float[] {theirs})))
                    .hasMessageContaining("libtorch computes");
        }
    }

    @Test
    void everyWorkloadOfLibtorchHasATorchScript() {
        for (Workload workload : EnumSet.complementOf(EnumSet.of(Workload.PREDICTOR))) {
            Job job = workload.job();
            String source = new TorchScript(job, job.examples(2), true).source();
            assertThat(source.contains("_fused_adam_")).isEqualTo(workload.trains());
        }
    }

    @Test
    void theBackwardPassCountsOnlyTheProductsThatItNeeds() {
        Node output = Node.input(2, 10)
                .then(new Layer.Linear("frozen", 3), new Layer.Linear("first", 5), new Layer.Linear("second", 7));
        Job job = new Job(
                Network.random(Graph.of(Workload.OUTPUT, output), 0),
                List.of(new Term(Workload.OUTPUT, new Loss.SquaredError())),
                Set.of("frozen.weight", "frozen.bias"),
                Workload.PRETRAIN.job().batches());
        assertThat(job.multiplyAdds()).isEqualTo(10 * (2 * 3 + 2 * 3 * 5 + 3 * 5 * 7));
    }

    private static Result result(Entrant entrant, double... milliseconds) {
        List<Lap> laps =
                Arrays.stream(milliseconds).mapToObj(time -> new Lap(time, 0)).toList();
        return new Result(Workload.PRETRAIN, 1, entrant, "", laps);
    }
}
