package org.sagaimu.readers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.data.internal.Axes;
import org.sagaimu.data.internal.AxisMap;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;

class AxesTest {
    private static final String HEADER = "acc_x,acc_y,acc_z,gyro_x,gyro_y,gyro_z";
    private static final ReadOptions OPTIONS = new ReadOptions(20.0, "g", "rad/s", List.of(), 0.5);
    private static final Windowing WINDOWS = new Windowing(20, 40, List.of());

    @TempDir
    Path folder;

    private static Dataset load(Path data, String axes) {
        return Datasets.load(data, OPTIONS, WINDOWS.withAxes(Axes.parse(axes, "--axes")));
    }

    private Path steady(String name, String row) {
        return Tables.write(folder.resolve(name), Tables.table(HEADER, 200, time -> row));
    }

    private static List<Float> firstSample(Dataset data, int window) {
        float[] values = data.window(window);
        return List.of(values[0], values[40], values[80], values[120], values[160], values[200]);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            android            | 1,2,3,4,5,6     | android
            iOS                | -1,-2,-3,4,5,6  | ios
            acc: -x -y -z      | -1,-2,-3,4,5,6  | ios
            +Y; \u2212X; +Z    | 2,-1,3,5,-4,6   | y,-x,z
            ios z,x,y          | -3,-1,-2,6,4,5  | acc:-z,-x,-y,gyro:z,x,y,mag:z,x,y
            y,-x,z,gyro=x,y,-z | 2,-1,3,5,-4,-6  | acc:y,-x,z,gyro:y,-x,-z,mag:y,-x,z
            """)
    void recordedAxesBecomeSagas(String axes, String expected, String stored) {
        Dataset data = load(steady("a.csv", "1,2,3,4,5,6"), axes);
        assertThat(firstSample(data, 0).stream().map(Math::round).map(String::valueOf))
                .containsExactly(expected.split(","));
        assertThat(data.windowing().axes()).hasToString(stored).isEqualTo(Axes.parse(stored, ""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"x,y", "x,x,z", "x,y,z,x", "iphone", "acc", "--x,y,z", "1,2,3"})
    void otherTextIsRefused(String axes) {
        assertThatThrownBy(() -> Axes.parse(axes, "--axes")).hasMessageContaining("names no axes");
    }

    @Test
    void aManifestsCellWinsOverTheFlagAndMixedAxesAreStoredAsAndroids() {
        steady("a.csv", "0,0,-1,1,2,3");
        steady("b.csv", "0,1,0,1,3,-2");
        Tables.write(folder.resolve("manifest.csv"), "file,axes\na.csv,\nb.csv,x -z y\n");
        Dataset data = load(folder, "ios");
        assertThat(firstSample(data, 0))
                .containsExactly(0f, 0f, 1f, 1f, 2f, 3f)
                .isEqualTo(firstSample(data, data.size() - 1));
        assertThat(data.windowing().axes()).isEqualTo(Axes.ANDROID);
        assertThat(data.trackNames()).isEmpty();
    }

    @Test
    void aColumnOfLabelsNamedAxesStaysOneAndASingleBadCellIsRefused() {
        steady("a.csv", "0,0,1,0,0,0");
        steady("b.csv", "0,0,1,0,0,0");
        Tables.write(folder.resolve("manifest.csv"), "file,axes\na.csv,six\nb.csv,nine\n");
        assertThat(load(folder, "").trackNames()).containsExactly("axes");
        assertThat(Tables.warnings(load(folder, ""))).contains("read as a label track");
        Tables.write(folder.resolve("manifest.csv"), "file,axes\na.csv,ios\nb.csv,andriod\n");
        assertThatThrownBy(() -> load(folder, "")).hasMessageContainingAll("manifest.csv", "3", "'andriod'");
    }

    /** A device that rolls about x while it pitches about y, in closed form. */
    private static String tumbling(int row) {
        double time = row / 20.0;
        double roll = 1.1 * Math.sin(0.9 * time);
        double pitch = 0.9 * Math.sin(1.3 * time + 1);
        double rollRate = 1.1 * 0.9 * Math.cos(0.9 * time);
        double pitchRate = 0.9 * 1.3 * Math.cos(1.3 * time + 1);
        return -Math.sin(pitch) + "," + Math.sin(roll) * Math.cos(pitch) + "," + Math.cos(roll) * Math.cos(pitch) + ","
                + rollRate + "," + pitchRate * Math.cos(roll) + "," + -pitchRate * Math.sin(roll);
    }

    @Test
    void everyDisagreementOfTheTwoSensorsIsNoticedAndEachRemedyEndsIt() {
        Path file = Tables.write(folder.resolve("a.csv"), Tables.table(HEADER, 800, AxesTest::tumbling));
        assertThat(Tables.warnings(load(file, "android"))).isEmpty();
        assertThat(Tables.warnings(load(file, "ios"))).isEmpty();
        for (AxisMap wrong : AxisMap.all().subList(1, 48)) {
            List<String> remedies = Pattern.compile("--axes (\\S+)")
                    .matcher(Tables.warnings(load(file, "gyro:" + wrong)))
                    .results()
                    .map(found -> found.group(1))
                    .toList();
            assertThat(remedies)
                    .as("%s", wrong)
                    .contains("android")
                    .allMatch(remedy -> Tables.warnings(load(file, remedy)).isEmpty());
        }
    }

    @Test
    void oneUserWithTheOtherSignIsNamed() {
        IntFunction<String> row = user -> "u" + user + ".csv,u" + user;
        for (int user = 0; user < 5; user++) {
            steady("u" + user + ".csv", "0." + user + "," + (user == 3 ? -1 : 1) + ",0,0,0,0");
        }
        Tables.write(folder.resolve("manifest.csv"), Tables.table("file,user", 5, row));
        assertThat(Tables.warnings(load(folder, ""))).startsWith("user u3: gravity points opposite");
        Tables.write(
                folder.resolve("manifest.csv"),
                Tables.table("file,user,axes", 5, user -> row.apply(user) + (user == 3 ? ",ios" : ",")));
        assertThat(Tables.warnings(load(folder, ""))).isEmpty();
    }

    @Test
    @EnabledIfEnvironmentVariable(named = "SAGA_TEST_DATA", matches = ".+", disabledReason = "needs real recordings")
    void realRecordingsAgreeUntilOneAxisIsFlipped() {
        Path exercises = Path.of(System.getenv("SAGA_TEST_DATA"), "data/suite/pt-exercises.zip");
        Windowing windows = new Windowing(25, 150, List.of(Sensor.ACC, Sensor.GYRO));
        assertThat(Tables.warnings(Datasets.load(exercises, ReadOptions.NONE, windows)))
                .doesNotContain("gravity");
        assertThat(Tables.warnings(
                        Datasets.load(exercises, ReadOptions.NONE, windows.withAxes(Axes.parse("acc:x,y,-z", "")))))
                .contains("the two agree with --axes android");
    }
}
