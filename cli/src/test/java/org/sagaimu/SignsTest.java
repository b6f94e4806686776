package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.readers.internal.simulate.GaitSimulator;

/** The same simulated motion, as an Android phone and as an iPhone would record it. */
class SignsTest {
    private static final String FOREST = "--task activity --method forest --set window.length=40";

    @TempDir
    static Path home;

    private static Path android;
    private static Path iphone;
    private static Path iphoneModel;

    @BeforeAll
    static void trainOnTheIphone() throws IOException {
        android = home.resolve("android");
        iphone = home.resolve("iphone");
        GaitSimulator.write(android, 1, 3, 7);
        List<String> manifest = Files.readAllLines(android.resolve("manifest.csv"));
        AtomicFiles.write(iphone.resolve("manifest.csv"), String.join("\n", manifest));
        for (String row : manifest.subList(1, manifest.size())) {
            String name = row.split(",")[0];
            List<String> lines = Files.readAllLines(android.resolve(name));
            AtomicFiles.write(
                    iphone.resolve(name),
                    lines.stream()
                            .skip(1)
                            .map(SignsTest::negated)
                            .collect(Collectors.joining("\n", lines.get(0) + "\n", "\n")));
        }
        Cli.succeed("train", iphone, FOREST, "--axes ios --out", home.resolve("run"));
        iphoneModel = home.resolve("run/model.safetensors");
    }

    private static String negated(String row) {
        String[] cells = row.split(",");
        IntStream.range(0, 3).forEach(axis -> cells[axis] = ("-" + cells[axis]).replace("--", ""));
        return String.join(",", cells);
    }

    @Test
    void aModelReadsRecordingsAsItsOwnUnlessTheyStateOtherAxes() {
        Cli own = Cli.succeed("predict", iphoneModel, iphone);
        Cli other = Cli.succeed("predict", iphoneModel, android, "--axes android");
        assertThat(other.out()).isEqualTo(own.out());
        assertThat(own.err() + other.err()).doesNotContain("Warning");
    }

    @Test
    void theOtherSignIsWarnedOfWithTheFlagThatMendsIt() {
        assertThat(Cli.succeed("predict", iphoneModel, android).err())
                .contains("gravity points opposite to the training data's", "--axes android reverses it");
        assertThat(Cli.succeed("evaluate", iphoneModel, android, "--task activity")
                        .err())
                .contains("gravity points opposite");
    }

    @Test
    void aStreamTakesTheSameAxesAsAFile() throws IOException {
        Path file = iphone.resolve("u1/walking_pocket.csv");
        Predictor predictor = Saga.defaults().quiet().load(iphoneModel);
        List<Prediction> live = new ArrayList<>();
        try (PredictionStream stream = predictor.stream(live::add)) {
            List<String> rows = Files.readAllLines(file);
            for (int row = 1; row < rows.size(); row++) {
                String[] cells = rows.get(row).split(",");
                float[] sample = new float[cells.length];
                IntStream.range(0, cells.length).forEach(i -> sample[i] = Float.parseFloat(cells[i]));
                stream.add((row - 1) / 50.0, sample);
            }
        }
        List<Prediction> ofAndroid = Saga.defaults()
                .quiet()
                .set("data.axes", "android")
                .set("data.rate_hz", "50")
                .load(iphoneModel)
                .predict(android.resolve("u1/walking_pocket.csv"));
        assertThat(live)
                .isNotEmpty()
                .extracting(Prediction::probability)
                .isEqualTo(ofAndroid.stream().map(Prediction::probability).toList());
    }

    @Test
    void axesGivenToAModelThatHasNoneAreQuestioned() {
        Path fixtures = Path.of("src/test/resources/format-1");
        assertThat(Cli.succeed(
                                "predict",
                                fixtures.resolve("forest.safetensors"),
                                fixtures.resolve("simulated.csv"),
                                "--axes android")
                        .err())
                .contains("The model does not record its axes");
        assertThat(Cli.refusal("inspect", android, "--axes x,x,z")).contains("--axes", "names no axes");
    }

    @Test
    @EnabledIfEnvironmentVariable(
            named = "SAGA_TEST_DATA",
            matches = ".+",
            disabledReason = "needs the reference files")
    void importedWeightsAreFoundToHaveTheOtherSign(@TempDir Path folder) throws IOException {
        Path shared = Path.of(System.getenv("SAGA_TEST_DATA"));
        Path model = folder.resolve("limu.safetensors");
        Cli.succeed(
                "import",
                "limu-bert",
                shared.resolve("reference/limu-bert-motion.safetensors"),
                "--head",
                shared.resolve("reference/limu-gru-motion.safetensors"),
                "--classes downstairs,upstairs,sitting,standing,walking,jogging --out",
                model);
        Path data = folder.resolve("one-user");
        try (FileSystem zip = FileSystems.newFileSystem(shared.resolve("data/motionsense.zip"))) {
            for (String trial : List.of("dws_11", "sit_13", "std_14", "wlk_15", "jog_16")) {
                String name = "A_DeviceMotion_data/" + trial + "/sub_1.csv";
                AtomicFiles.write(data.resolve(name), Files.readAllBytes(zip.getPath(name)));
            }
        }
        assertThat(Cli.succeed("evaluate", model, data, "--task activity").err())
                .doesNotContain("sign");
        assertThat(Cli.succeed("evaluate", model, data, "--task activity --axes acc:-x,-y,-z")
                        .err())
                .contains("with the accelerometer's sign reversed");
    }
}
