package org.sagaimu.readers.internal;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sagaimu.core.internal.Parallel;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Unit;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.Table;

/** MotionSense (Malekzadeh et al., IoTDI 2019): {@code <activity>_<trial>/sub_<user>.csv}, from an iPhone at 50 Hz. */
final class MotionSenseLayout implements Layout {
    private static final double RATE_HZ = 50;
    private static final Pattern FILE =
            Pattern.compile("(?:^|[/\\\\])(dws|ups|sit|std|wlk|jog)_\\d+[/\\\\]sub_(\\d+)\\.csv(?:\\.gz)?$");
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
    private static final String[] COLUMNS = Stream.of("gravity", "useracceleration", "rotationrate")
            .flatMap(quantity -> Stream.of("_x", "_y", "_z").map(quantity::concat))
            .toArray(String[]::new);

    @Override
    public String name() {
        return "motionsense";
    }

    @Override
    public List<Unit> units() {
        return List.of(Unit.G, Unit.RADIANS_PER_S);
    }

    @Override
    public boolean recognises(Source source) {
        return !NamedFile.matching(source, FILE).isEmpty();
    }

    @Override
    public List<ReadContext.Accepted> read(Source source, ReadOptions options, ReadContext intake) {
        intake.understood.add(source.place(), "recorded on an iPhone, which --axes ios states");
        return Parallel.map(NamedFile.matching(source, FILE), named -> intake.accept(read(named)));
    }

    private static RawRecording read(NamedFile named) {
        SourceFile file = named.file();
        try (Table table = Table.open(file, COLUMNS[0])) {
            SampleBuffer samples = new SampleBuffer(table.columns(table.header(), COLUMNS));
            while (table.next()) {
                samples.read(table);
            }
            double[] timesS = RawRecording.evenTimes(samples.rows(), RATE_HZ);
            GravitySum sum = new GravitySum();
            sum.add(samples.sensor(0, timesS, file), true);
            return new RawRecording(
                    file.place(),
                    Map.of(
                            Sensor.ACC,
                            sum.add(samples.sensor(1, timesS, file), false),
                            Sensor.GYRO,
                            samples.sensor(2, timesS, file)),
                    Map.of("activity", ACTIVITIES.get(named.part(1)), LabelTrack.USER, named.part(2)),
                    Map.of());
        }
    }
}
