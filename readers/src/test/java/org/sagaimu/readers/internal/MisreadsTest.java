package org.sagaimu.readers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.sagaimu.readers.internal.Tables.assertMeans;
import static org.sagaimu.readers.internal.Tables.labels;
import static org.sagaimu.readers.internal.Tables.load;
import static org.sagaimu.readers.internal.Tables.table;
import static org.sagaimu.readers.internal.Tables.warnings;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Summary;

/** Files that look as if they said something else than they do. */
class MisreadsTest {
    private static final String ACC = "time_s,acc_x,acc_y,acc_z";
    private static final String IMU = ACC + ",gyro_x,gyro_y,gyro_z";

    @TempDir
    Path folder;

    private Path write(String name, String header, int rows, IntFunction<String> row) {
        return Tables.write(folder.resolve(name), table(header, rows, row));
    }

    private Path at50Hz(String name, String header, IntFunction<String> values) {
        return write(name, header, 200, i -> i / 50.0 + "," + values.apply(i));
    }

    @ParameterizedTest
    @CsvSource({"0.9, 0", "0.1, 0", "1.5, 1", "0.9, 1"})
    void gravityIsAddedOnlyWhereItIsMissingHoweverStrongTheMotion(double sidewaysG, int includedG) {
        assertMeans(
                load(at50Hz(
                        "a.csv",
                        ACC + ",gravity_x,gravity_y,gravity_z",
                        i -> sidewaysG + ",0," + includedG + ",0,0,1")),
                sidewaysG,
                0,
                1);
    }

    @Test
    void aMagnetometerInGaussIsNoAccelerometer() {
        assertThat(load(at50Hz("sense_MAGN.txt", "time_s,X [G],Y [G],Z [G]", i -> "1,0,0"))
                        .summary()
                        .channels())
                .startsWith("mag_x");
        assertMeans(
                load(at50Hz("a.csv", ACC + ",mag_x (mG),mag_y (mG),mag_z (mG)", i -> "0,0,1,400,0,0")),
                0,
                0,
                1,
                1,
                0,
                0);
    }

    @Test
    void accelerationWithoutGravityIsNotTakenForG() {
        assertThatThrownBy(() -> load(at50Hz("a.csv", "time_s,lin_acc_x,lin_acc_y,lin_acc_z", i -> "0,0,0.7")))
                .hasMessageContaining("--acc-unit");
        assertMeans(load(at50Hz("a.csv", "time_s,FreeAcc_X,FreeAcc_Y,FreeAcc_Z", i -> "0,0,0.980665")), 0, 0, 0.1);
    }

    @Test
    void theClearFilesOfALoggerDecideTheUnitsOfItsOthers() {
        at50Hz("a_still.csv", IMU, i -> Math.sin(i) / 10 + ",0,9.80665,0.18,0,0");
        at50Hz(
                "b_spinning.csv",
                IMU,
                i -> 12 * Math.sin(i * Math.PI / 5) + "," + 12 * Math.cos(i * Math.PI / 5) + ",0,18,0,0");
        at50Hz("c_walking.csv", IMU, i -> "0,0,9.80665,180,0,0");
        Map<String, Double> mean = load(folder).summary().mean();
        assertThat(mean.get("gyro_x")).isCloseTo(Math.PI * 1.101 / 3, within(1e-5));
        assertThat(mean.get("acc_z")).isCloseTo(2.0 / 3, within(1e-5));
    }

    @Test
    void oneFileThatLooksLikeGDoesNotDecideForManyWithoutGravity() {
        at50Hz("a.csv", ACC, i -> "0,0,1");
        List.of("b.csv", "c.csv").forEach(name -> at50Hz(name, ACC, i -> "0,0,0.05"));
        assertThatThrownBy(() -> load(folder)).hasMessageContaining("b.csv: the unit of acceleration is unclear");
    }

    @Test
    void idleZerosAreAGapButZerosWithoutGravityAreReadings() {
        Summary idle = load(write("a.csv", ACC, 500, i -> i / 50.0 + (i >= 50 && i < 400 ? ",0,0,0" : ",0,0,9.80665")))
                .summary();
        assertThat(List.of(idle.windows(), idle.gaps(), idle.mean().get("acc_z")))
                .containsExactly(3, 1L, 1.0);
        assertThat(load(at50Hz("a.csv", "time_s,x (g),y (g),z (g)", i -> i < 100 ? "0,0,0" : "0.1,0,0"))
                        .size())
                .isEqualTo(4);
    }

    @Test
    void emptyRowsWithoutAClockAreAGapUnlessTheyOnlySpaceTheRows() {
        Dataset data = load(write("a.csv", "ax,ay,az", 200, i -> i >= 50 && i < 150 ? ",," : "0,0,1"), 50);
        assertThat(List.of(data.startS(0), data.startS(1))).containsExactly(0.0, 3.0);
        assertThat(load(write("a.csv", "ax,ay,az", 100, i -> "0,0,1\n,,"), 50)
                        .summary()
                        .durationS())
                .isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({"2, true", "16, false"})
    void clippingGetsAWarning(double rangeG, boolean clipped) {
        Dataset data = load(at50Hz(
                "a.csv", "time_s,x (g),y (g),z (g)", i -> Math.min(rangeG, 3 * Math.sin(i / 3.0)) + ",0,1"));
        assertThat(warnings(data).contains("acc is clipped at about 2 g")).isEqualTo(clipped);
    }

    @ParameterizedTest
    @CsvSource({"device_id, 1", "user, 10", "which, 1", "user, 150"})
    void devicesThatTakeTurnsAreRecordingsOfTheirOwn(String column, int turn) {
        Dataset data = load(write("a.csv", column + "," + ACC, 600, i -> {
            int device = i / turn % 2;
            int sample = i / (2 * turn) * turn + i % turn;
            return device + "," + (sample / 100.0 + device / 400.0) + (device == 0 ? ",0,0,1" : ",1,0,0");
        }));
        assertThat(labels(data, column)).containsExactly("0", "0", "0", "1", "1", "1");
        assertThat(data.window(1)).startsWith(0f).endsWith(1f);
        assertThat(data.window(4)).startsWith(1f).endsWith(0f);
    }

    @Test
    void turnsThatNoColumnNamesGetAWarning() {
        assertThat(warnings(
                        load(at50Hz("a.csv", "time_s,x (g),y (g),z (g)", i -> i % 2 == 0 ? Tables.wave(i) : "1,0,0"))))
                .contains("zigzags");
    }

    @Test
    void aCounterOrALabelThatFlickersSplitsNothing() {
        assertThat(load(at50Hz(
                                "a.csv",
                                "time_s,index,phase,ax,ay,az",
                                i -> i % 10 + "," + (i / 7 % 2 == 0 ? "swing," : "stance,") + Tables.wave(i)))
                        .summary()
                        .recordings())
                .isOne();
    }

    @ParameterizedTest
    @CsvSource({"sensor, TYPE_ACCELEROMETER, TYPE_GYROSCOPE", "kind, A, G", "sensor_type, 1, 4"})
    void sensorsThatTakeTurnsAreMerged(String column, String acc, String gyro) {
        assertMeans(
                load(write(
                        "log.csv",
                        "time_s," + column + ",x,y,z",
                        400,
                        i -> i / 100.0 + "," + (i % 2 == 0 ? acc + ",0,0,9.80665" : gyro + ",180,0,0"))),
                0,
                0,
                1,
                Math.PI,
                0,
                0);
    }

    @Test
    void sensorsUnderUnknownCodesAreRefusedWhateverUnitIsStated() {
        Path file = write(
                "log.csv", "time_s,sensor,x,y,z", 400, i -> i / 100.0 + (i % 2 == 0 ? ",1,0,0,9.8" : ",2,0.1,0,0"));
        assertThatThrownBy(
                        () -> Datasets.load(file, new ReadOptions(null, "m/s2", null, List.of(), 0.5), Tables.WINDOWS))
                .hasMessageContaining("several sensors");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        time_s,left_acc_x,left_acc_y,left_acc_z,right_acc_x,right_acc_y,right_acc_z | left | right
        time_s,ax1,ay1,az1,ax2,ay2,az2 | 1 | 2
        time_s,hand_acc16_x,hand_acc16_y,hand_acc16_z,chestAccX,chestAccY,chestAccZ | hand | chest
        ,Anna,,,Ben/time_s,acc_x,acc_y,acc_z,acc_x,acc_y,acc_z | anna | ben
        """)
    void imusSideBySideArePlacements(String header, String first, String second) {
        Dataset data = load(at50Hz("a.csv", header.replace('/', '\n'), i -> "0,0,1,1,0,0"));
        assertThat(labels(data, "placement"))
                .containsExactly(first, first, first, first, second, second, second, second);
        assertThat(data.window(4)).startsWith(1f).endsWith(0f);
        assertThat(data.sessions()).isOne();
    }

    @Test
    void aFilteredCopyIsNoSecondImu() {
        assertThat(load(at50Hz("a.csv", ACC + ",acc_filtered_x,acc_filtered_y,acc_filtered_z", i -> "0,0,1,0,0,1"))
                        .summary()
                        .recordings())
                .isOne();
    }

    @Test
    void oneAndOnePointZeroAreOneClassButALoneSpellingStays() {
        Path floats = at50Hz("a.csv", ACC + ",activity", i -> "0,0,1," + i / 100 + ".0");
        at50Hz("b.csv", ACC + ",activity", i -> "0,0,1,1");
        assertThat(load(folder).track("activity").classes()).containsExactly("0", "1");
        assertThat(load(floats).track("activity").classes()).containsExactly("0.0", "1.0");
    }

    @Test
    void rowsMayOmitTheirLastEmptyCells() {
        Dataset data = load(at50Hz("a.csv", ACC + ",activity", i -> "0,0,1" + (i < 100 ? "" : ",sit")));
        assertThat(labels(data, "activity")).containsExactly("none", "none", "sit", "sit");
    }

    @Test
    void tablesWithoutAHeaderAreReadWhereTheirFormSaysEnough() {
        Dataset wisdm = load(write("raw.txt", "", 40, i -> "7,Jogging," + 50_000_000L * i + ",0.0,0.0,9.80665;"));
        assertThat(labels(wisdm, "user")).containsExactly("7", "7");
        assertMeans(wisdm, 0, 0, 1);
        assertMeans(
                load(write(
                        "wrist.csv",
                        "Device Type,GENEActiv\nModel,1\nNotes,\0\0\nSensor type,MEMS accelerometer x-axis",
                        40,
                        i -> "2011-10-09 10:25:02:%03d,0,0,1,48,0,24.5".formatted(20 * i))),
                0,
                0,
                1);
        assertMeans(
                load(write("raw.csv", "--- Data File Created By ActiGraph GT3X+ at 30 Hz ---", 60, i -> "0,0.5,0.5")),
                0,
                0.5,
                0.5);
    }

    @Test
    void notesAboutTheAxesAreNoHeader() {
        at50Hz("a.csv", "The columns hold x, y, and z\n" + ACC, i -> "0,0,1");
        Tables.write(folder.resolve("info.txt"), "The table has x y and z in its columns\nand nothing else\n");
        assertMeans(load(folder), 0, 0, 1);
    }

    @ParameterizedTest
    @CsvSource({"Data File Created By ActiGraph, 1, 3, idle device", "Another logger, 0, 15, device was asleep"})
    void aRepeatedReadingIsAGapWhereTheWriterFillsGapsSo(String title, long gaps, int windows, String warning) {
        Dataset data = load(write(
                "a.csv", title + "\n" + ACC, 750, i -> i / 50.0 + "," + Tables.wave(i < 50 || i >= 650 ? i : 49)));
        assertThat(List.of(data.summary().gaps(), data.size())).containsExactly(gaps, windows);
        assertThat(warnings(data)).contains(warning);
    }

    @Test
    void motionWithoutGravityIsNotTakenForGThoughItsSecondsAverageToOne() {
        Path file = write(
                "a.csv",
                ACC,
                1000,
                i -> i / 25.0 + "," + 1.6 * Math.sin(i / 30.0) + "," + 0.6 * Math.cos(i / 17.0) + ",0");
        assertThatThrownBy(() -> load(file)).hasMessageContaining("does not behave as gravity");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void gravityNamedGxIsNoGyroscope(int included) {
        IntFunction<String> gravity =
                i -> 0.6 * Math.sin(i * Math.PI / 50) + "," + 0.6 * Math.cos(i * Math.PI / 50) + ",0.8";
        assertMeans(
                load(at50Hz(
                        "a.csv",
                        "time_s,ax,ay,az,gx,gy,gz",
                        i -> (included == 1 ? gravity.apply(i) : "0,0,0") + "," + gravity.apply(i))),
                0,
                0,
                0.8);
    }

    @ParameterizedTest
    @CsvSource({
        "8192/g, 0, 8192",
        "64/g+127, 127, 191",
        "100 LSB/g - 50, -50, 50",
        "0.25mg, 0, 4000",
        "1/4096g, 0, 4096",
        "10/m s-2, 0, 98.0665"
    })
    void countsAreReadByTheirScale(String unit, double zero, double oneG) {
        Path file = at50Hz("a.csv", IMU, i -> zero + "," + zero + "," + oneG + ",2952,0,0");
        assertMeans(load(file, "acc_unit", unit, "gyro_unit", "16.4/dps"), 0, 0, 1, Math.PI, 0, 0);
        assertThatThrownBy(() -> load(file, "acc_unit", unit)).hasMessageContaining("--gyro-unit 16.4/dps");
        Tables.write(folder.resolve("manifest.csv"), "file,acc_unit,gyro_unit\na.csv," + unit + ",16.4/dps\n");
        assertMeans(load(folder), 0, 0, 1, Math.PI, 0, 0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    time_s,bmi160_a_x[mg],bmi160_a_y[mg],bmi160_a_z[mg],bmi160_g_x[mDeg],bmi160_g_y[mDeg],bmi160_g_z[mDeg] | 0,0,1000,180000,0,0
    Data format: "%float(TimeS),%float(GyroX),%float(GyroY),%float(GyroZ),%float(AccelX),%float(AccelY),%float(AccelZ)" | 180,0,0,0,0,1
    """)
    void namesAreFoundAfterAChipAndInANote(String header, String row) {
        assertMeans(load(at50Hz("a.csv", header, i -> row)), 0, 0, 1, Math.PI, 0, 0);
    }

    @Test
    void threeRowsMayNameThePlacementTheSensorAndTheAxis() {
        Dataset data = load(at50Hz(
                "a.csv",
                "Format=7,1001,,,Lumbar,,,1002,,,Chest,,\nTime" + ",Accelerometer,,,Gyroscope,,".repeat(2) + "\n"
                        + ",X,Y,Z".repeat(4),
                i -> "0,0,1,180,0,0,1,0,0,0,180,0"));
        assertThat(labels(data, "placement")).startsWith("lumbar").endsWith("chest");
        assertMeans(data, 0.5, 0, 0.5, Math.PI / 2, Math.PI / 2, 0);
    }

    @Test
    void rowNamesAreSkippedButAnUnnamedLastColumnShiftsNothing() {
        assertMeans(
                load(write(
                        "a.txt",
                        "\"time\" \"ax\" \"ay\" \"az\"",
                        40,
                        i -> "\"" + (i + 1) + "\" " + i / 20.0 + " 0 0 1")),
                0,
                0,
                1);
        assertThatThrownBy(() -> load(at50Hz("a.csv", ACC, i -> "0,0,1,3"))).hasMessageContaining("5 cells where 4");
    }

    @Test
    void anImusFileIsJoinedByItsMagnetometer() {
        at50Hz("Inertial.csv", IMU, i -> "0,0,1,180,0,0");
        at50Hz("Magnetometer.csv", "time_s,X Axis (a.u.),Y Axis (a.u.),Z Axis (a.u.)", i -> "0,1,0");
        at50Hz("HighGAccelerometer.csv", "time_s,X Axis (g),Y Axis (g),Z Axis (g)", i -> "0,0,1.1");
        assertMeans(load(folder), 0, 0, 1, Math.PI, 0, 0, 0, 1, 0);
    }

    @Test
    void actigraphCountsAreCalibratedAndTurnedAsTheVendorSays() throws IOException {
        assertMeans(load(Files.write(folder.resolve("a.agdc"), Tables.zip(DeviceFiles.agdc()))), 0.5, -0.25, 1);
        Map<String, byte[]> entries = DeviceFiles.gt3x(0);
        entries.put(
                "info.txt", "Serial Number: MOS1\nFirmware: 1.6.0\nSample Rate: 30\n".getBytes(StandardCharsets.UTF_8));
        assertMeans(load(Files.write(folder.resolve("a.gt3x"), Tables.zip(entries))), -0.25, -0.5, 1);
    }

    @ParameterizedTest
    @CsvSource({"acc_unit, g, m/s2", "rate_hz, 32, 50"})
    void aFlagThatContradictsADevicesFileIsRefused(String key, String right, String wrong) {
        Path file = Tables.write(folder.resolve("ACC.csv"), DeviceFiles.empatica());
        assertMeans(load(file, key, right), 0.5, -0.25, 1);
        assertThatThrownBy(() -> load(file, key, wrong)).hasMessageContaining("Leave out --" + key.replace('_', '-'));
    }

    @Test
    void aThousandsSeparatorIsNotTakenForADecimalPoint() {
        assertThatThrownBy(() ->
                        load(at50Hz("a.csv", "time_s,x (mg),y (mg),z (mg)", i -> i % 5 == 0 ? "0,0,1.010" : "0,0,990")))
                .hasMessageContaining("separate thousands");
    }
}
