package org.sagaimu.deploy.internal.c;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.deploy.internal.Exportable;
import org.sagaimu.deploy.internal.Families;
import org.sagaimu.deploy.internal.fixed.FixedPoint;
import org.sagaimu.deploy.internal.fixed.Precision;
import org.sagaimu.downstream.internal.head.DenseHead;
import org.sagaimu.downstream.internal.head.GruHead;
import org.sagaimu.downstream.internal.head.PooledHead;
import org.sagaimu.downstream.internal.head.SpectralHead;
import org.sagaimu.pretrain.internal.backbone.Compact;
import org.sagaimu.pretrain.internal.backbone.LimuBert;
import org.sagaimu.pretrain.internal.backbone.ResNet;
import org.sagaimu.pretrain.internal.backbone.Tpn;

class CExportTest {
    private static final String PASS = "PASS: 4 of 4 windows agree";

    @TempDir
    Path folder;

    private Toolchain build(CExport export) {
        return new Toolchain(folder).with(export);
    }

    /** The last window is far beyond the calibration, so that values saturate. */
    private static CExport fixed(Exportable model, String precision) {
        List<float[]> windows = model.simulatedWindows(4);
        FixedPoint network = FixedPoint.calibrate(
                model.network(), Precision.parse(precision), model.simulatedWindows(16), Families.ENGINE);
        IntStream.range(0, windows.get(3).length).forEach(i -> windows.get(3)[i] *= 300);
        return CExport.inFixedPoint(model, network, windows);
    }

    @ParameterizedTest
    @CsvSource({"8, 1096", "32, 14344", "48, 31496", "80, 85768"})
    void theResNetHasThePapersParameters(int filters, int parameters) {
        assertThat(Families.flat(new ResNet(filters), new PooledHead())
                        .network()
                        .graph()
                        .learnedCount())
                .isEqualTo(parameters);
    }

    @ParameterizedTest
    @MethodSource("org.sagaimu.deploy.internal.Families#all")
    void floatPredictsAsTheEngine(Exportable model) throws Exception {
        assertThat(build(CExport.inFloat(model, false, null, model.simulatedWindows(4), Families.ENGINE))
                        .onHost())
                .contains(PASS);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void eightBitWeightsRunOnTheChipWithinTheReportedSize(boolean compact) throws Exception {
        Exportable model = compact
                ? Families.flat(new Compact(), new SpectralHead())
                : Families.flat(new LimuBert(), new GruHead());
        CExport export = CExport.inFloat(model, true, null, model.simulatedWindows(4), Families.ENGINE);
        assertThat(build(export).onCortexM4()).contains(PASS);
        new Toolchain(folder).assertWithinReport(export, "-O2");
        assertThat(export.flashBytes()).isLessThan(2 * model.network().values().length);
    }

    @ParameterizedTest
    @CsvSource({"true, 16", "true, q7.9", "true, 8", "true, 8-aware", "false, 8"})
    void fixedPointEqualsTheSimulatorBitForBit(boolean resnet, String precision) throws Exception {
        Exportable model =
                resnet ? Families.flat(new ResNet(8), new PooledHead()) : Families.flat(new Tpn(), new DenseHead());
        Toolchain tools = build(fixed(model, precision));
        assertThat(tools.onHost()).contains(PASS);
        assertThat(tools.onCortexM4()).contains(PASS);
    }

    @ParameterizedTest
    @CsvSource({"16, 0.0002", "q7.9, 0.003", "8, 0.03"})
    void theSimulatorIsNearTheEngine(String precision, float tolerance) {
        Exportable model = Families.flat(new ResNet(8), new PooledHead());
        List<float[]> windows = model.simulatedWindows(16);
        float[][] simulated = FixedPoint.calibrate(
                        model.network(), Precision.parse(precision), windows, Families.ENGINE)
                .probabilities(windows);
        float[][] exact = model.predictions(windows, Families.ENGINE);
        IntStream.range(0, exact.length)
                .forEach(i -> assertThat(simulated[i]).containsExactly(exact[i], within(tolerance)));
    }

    @Test
    void theSelfTestNoticesOneWrongBit() throws Exception {
        Toolchain tools = build(fixed(Families.flat(new ResNet(8), new PooledHead()), "16"));
        Path test = folder.resolve("saga_selftest.c");
        Files.writeString(test, Files.readString(test).replace("logits[] = {", "logits[] = {1 +"));
        assertThat(tools.onHost()).contains("FAIL: 3 of 4");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-Os", "-O2"})
    void thePapersModelFitsItsGlasses(String optimisation) throws Exception {
        CExport export = fixed(Families.flat(new ResNet(48), new PooledHead()), "16");
        new Toolchain(folder).assertWithinReport(export, optimisation);
        assertThat(export.flashBytes()).isLessThanOrEqualTo(77_604);
        assertThat(export.ramBytes()).isLessThan(16_000);
    }
}
