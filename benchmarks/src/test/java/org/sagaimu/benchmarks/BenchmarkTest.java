package org.sagaimu.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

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
    void aHoldSlowsOnlyOurEngine() {
        Options options = Options.parse(List.of("--hold", "128"));
        assertThat(options.jvmFlags(Entrant.SAGA)).containsExactly("-XX:MaxVectorSize=16");
        assertThat(options.jvmFlags(Entrant.PEAK)).isEmpty();
    }

    @Test
    void aWrongCallNamesItsFlag() {
        for (List<String> call : List.of(List.of("--threads"), List.of("--threads", "0"), List.of("--fast"))) {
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
    void everyWorkloadHasATorchScript() {
        for (Workload workload : Workload.values()) {
            String source = new TorchScript(workload, workload.network().graph(), true).source();
            assertThat(source.contains("_fused_adam_")).isEqualTo(workload.trains());
        }
    }

    private static Result result(Entrant entrant, double... milliseconds) {
        List<Lap> laps =
                Arrays.stream(milliseconds).mapToObj(time -> new Lap(time, 0)).toList();
        return new Result(Workload.PRETRAIN, entrant, "", laps);
    }
}
