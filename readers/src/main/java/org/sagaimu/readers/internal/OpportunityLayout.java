package org.sagaimu.readers.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.Parallel;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Unit;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.Table;

/** OPPORTUNITY (Roggen et al. 2010): {@code S<user>-<run>.dat} at 30 Hz, of which three inertial units are read. */
final class OpportunityLayout implements Layout {
    private static final Pattern FILE = Pattern.compile("(?:^|[/\\\\])S(\\d)-(ADL\\d|Drill)\\.dat(?:\\.gz)?$");
    private static final int COLUMNS = 250;
    private static final List<String> PLACEMENTS = List.of("back", "right_lower_arm", "left_lower_arm");
    private static final int[] FIRST_COLUMNS = {37, 63, 89};

    /** Acceleration is in milli-g, and rotation in thousandths of rad/s. */
    private static final double SCALE = 1000;

    private record Legend(String track, int column, Map<String, String> classes) {}

    private static final List<Legend> LEGENDS = List.of(
            new Legend("locomotion", 243, Map.of("1", "stand", "2", "walk", "4", "sit", "5", "lie")),
            new Legend(
                    "activity",
                    244,
                    Map.of(
                            "101",
                            "relaxing",
                            "102",
                            "coffee_time",
                            "103",
                            "early_morning",
                            "104",
                            "cleanup",
                            "105",
                            "sandwich_time")),
            new Legend(
                    "gesture",
                    249,
                    Map.ofEntries(
                            Map.entry("406516", "open_door_1"),
                            Map.entry("406517", "open_door_2"),
                            Map.entry("404516", "close_door_1"),
                            Map.entry("404517", "close_door_2"),
                            Map.entry("406520", "open_fridge"),
                            Map.entry("404520", "close_fridge"),
                            Map.entry("406505", "open_dishwasher"),
                            Map.entry("404505", "close_dishwasher"),
                            Map.entry("406519", "open_drawer_1"),
                            Map.entry("404519", "close_drawer_1"),
                            Map.entry("406511", "open_drawer_2"),
                            Map.entry("404511", "close_drawer_2"),
                            Map.entry("406508", "open_drawer_3"),
                            Map.entry("404508", "close_drawer_3"),
                            Map.entry("408512", "clean_table"),
                            Map.entry("407521", "drink_from_cup"),
                            Map.entry("405506", "toggle_switch"))));

    @Override
    public String name() {
        return "opportunity";
    }

    @Override
    public List<Unit> units() {
        return List.of(Unit.MILLI_G);
    }

    @Override
    public boolean recognises(Source source) {
        return !NamedFile.matching(source, FILE).isEmpty();
    }

    @Override
    public List<ReadContext.Accepted> read(Source source, ReadOptions options, ReadContext intake) {
        return Parallel.flatMap(NamedFile.matching(source, FILE), named -> read(named, intake));
    }

    private static List<ReadContext.Accepted> read(NamedFile named, ReadContext intake) {
        SourceFile file = named.file();
        SampleBuffer samples = new SampleBuffer(Arrays.stream(FIRST_COLUMNS)
                .flatMap(first -> IntStream.range(first, first + 2 * Sensor.AXES))
                .toArray());
        List<LabelColumn> labels = LEGENDS.stream()
                .map(legend -> new LabelColumn("label", legend.column))
                .toList();
        try (Table table = Table.open(file, cells -> cells.size() >= COLUMNS)) {
            table.requireWidth(COLUMNS);
            while (table.next()) {
                labels.forEach(column -> column.read(table, samples.rows()));
                samples.read(table);
            }
        }
        double[] timesS = RawRecording.evenTimes(samples.rows(), 30);
        int[] rows = IntStream.range(0, timesS.length).toArray();
        Map<String, List<LabelSpan>> tracks = new TreeMap<>();
        LEGENDS.forEach(legend -> tracks.put(
                legend.track,
                labels.get(LEGENDS.indexOf(legend))
                        .spans(
                                rows,
                                timesS,
                                code -> code.equals("0")
                                        ? LabelTrack.NO_CLASS
                                        : legend.classes.getOrDefault(code, code))));
        return IntStream.range(0, PLACEMENTS.size())
                .mapToObj(unit -> intake.accept(new RawRecording(
                        file.place() + " (" + PLACEMENTS.get(unit) + ")",
                        Map.of(
                                Sensor.ACC,
                                samples.sensor(2 * unit, timesS, file).over(SCALE),
                                Sensor.GYRO,
                                samples.sensor(2 * unit + 1, timesS, file).over(SCALE)),
                        Map.of(
                                LabelTrack.USER,
                                named.part(1),
                                "run",
                                named.part(2),
                                LabelTrack.PLACEMENT,
                                PLACEMENTS.get(unit)),
                        tracks)))
                .toList();
    }
}
