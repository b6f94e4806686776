package org.sagaimu.data.internal.read;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.table.Source;
import org.sagaimu.data.internal.table.Table;

/** MotionSense (Malekzadeh et al., IoTDI 2019): {@code <activity>_<trial>/sub_<user>.csv}, from a phone at 50 Hz. */
final class MotionSenseLayout implements Layout {
    private static final double RATE_HZ = 50;
    private static final Pattern FILE =
            Pattern.compile("(?:^|[/\\\\])(dws|ups|sit|std|wlk|jog)_\\d+[/\\\\]sub_(\\d+)\\.csv$");
    private static final Map<String, String> ACTIVITIES = Map.of(
            "dws",
            "downstairs",
            "ups",
            "upstairs",
            "sit",
            "sitting",
            "std",
            "standing",
            "wlk",
            "walking",
            "jog",
            "jogging");

    @Override
    public String name() {
        return "motionsense";
    }

    @Override
    public boolean recognises(Source source) {
        return !NamedFile.matching(source, FILE).isEmpty();
    }

    @Override
    public List<Intake.Accepted> read(Source source, ReadOptions options, Intake intake) {
        return Parallel.map(NamedFile.matching(source, FILE), named -> intake.accept(read(named)));
    }

    private static RawRecording read(NamedFile named) {
        SampleBuffer samples = new SampleBuffer(2 * Sensor.AXES);
        try (Table table = Table.open(named.file())) {
            List<String> names = table.header();
            int[] gravity = axes(table, names, "gravity");
            int[] motion = axes(table, names, "userAcceleration");
            int[] rotation = axes(table, names, "rotationRate");
            table.requireWidth(names.size());
            double[] row = new double[2 * Sensor.AXES];
            while (table.next()) {
                for (int axis = 0; axis < Sensor.AXES; axis++) {
                    row[axis] = SampleBuffer.sample(table, gravity[axis]) + SampleBuffer.sample(table, motion[axis]);
                    row[Sensor.AXES + axis] = SampleBuffer.sample(table, rotation[axis]);
                }
                samples.add(row);
            }
        }
        return new RawRecording(
                named.file().place(),
                RawRecording.evenTimes(samples.rows(), RATE_HZ),
                Map.of(Sensor.ACC, samples.sensor(0), Sensor.GYRO, samples.sensor(1)),
                Map.of("activity", ACTIVITIES.get(named.part(1)), LabelTrack.USER, named.part(2)),
                Map.of());
    }

    private static int[] axes(Table table, List<String> names, String quantity) {
        int[] columns = Stream.of(".x", ".y", ".z")
                .mapToInt(axis -> names.indexOf(Table.name(quantity + axis)))
                .toArray();
        if (Arrays.stream(columns).anyMatch(column -> column < 0)) {
            throw table.refusal(
                    "it is named like a MotionSense file but lacks " + quantity + ".x, .y or .z",
                    "Give the A_DeviceMotion_data folder, or describe the files in a manifest.csv");
        }
        return columns;
    }
}
