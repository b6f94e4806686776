package org.sagaimu.readers.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.Parallel;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.Table;

/**
 * UCI Daily and Sports Activities (Altun, Barshan and Tuncel 2010): {@code a<activity>/p<user>/s<segment>.txt}, five
 * seconds each at 25 Hz, with five placements side by side. A folder's segments join into one recording a placement.
 */
final class DsadsLayout implements Layout {
    private static final double RATE_HZ = 25;
    private static final int SEGMENT_ROWS = 125;
    private static final Pattern FILE =
            Pattern.compile("(?:^|[/\\\\])a(0[1-9]|1\\d)[/\\\\]p(\\d)[/\\\\]s(\\d\\d)\\.txt$");
    private static final List<String> PLACEMENTS = List.of("torso", "right_arm", "left_arm", "right_leg", "left_leg");
    private static final int SENSORS = 3;
    private static final int COLUMNS = PLACEMENTS.size() * SENSORS * Sensor.AXES;
    private static final List<String> ACTIVITIES = List.of(
            "sitting",
            "standing",
            "lying_on_back",
            "lying_on_side",
            "upstairs",
            "downstairs",
            "standing_in_elevator",
            "moving_in_elevator",
            "walking",
            "treadmill_flat",
            "treadmill_inclined",
            "running",
            "stepper",
            "cross_trainer",
            "cycling",
            "cycling_upright",
            "rowing",
            "jumping",
            "basketball");

    @Override
    public String name() {
        return "dsads";
    }

    @Override
    public boolean recognises(Source source) {
        return !NamedFile.matching(source, FILE).isEmpty();
    }

    @Override
    public List<ReadContext.Accepted> read(Source source, ReadOptions options, ReadContext intake) {
        Map<String, List<NamedFile>> folders = NamedFile.matching(source, FILE).stream()
                .collect(Collectors.groupingBy(DsadsLayout::folder, TreeMap::new, Collectors.toList()));
        return Parallel.flatMap(folders.values(), segments -> read(segments, intake));
    }

    private static String folder(NamedFile segment) {
        return segment.file().place().substring(0, segment.match().end(2));
    }

    private static List<ReadContext.Accepted> read(List<NamedFile> segments, ReadContext intake) {
        SampleBuffer samples = new SampleBuffer(IntStream.range(0, COLUMNS).toArray());
        DoubleStream.Builder times = DoubleStream.builder();
        for (NamedFile segment : segments) {
            readSegment(segment.file(), samples);
            // Times follow the segment's number, so that a missing segment is a gap.
            int first = (Integer.parseInt(segment.part(3)) - 1) * SEGMENT_ROWS;
            IntStream.range(first, first + SEGMENT_ROWS).forEach(row -> times.add(row / RATE_HZ));
        }
        double[] timesS = times.build().toArray();
        NamedFile first = segments.get(0);
        String activity = ACTIVITIES.get(Integer.parseInt(first.part(1)) - 1);
        List<ReadContext.Accepted> recordings = new ArrayList<>();
        for (String placement : PLACEMENTS) {

            recordings.add(intake.accept(new RawRecording(
                    folder(first) + " (" + placement + ")",
                    samples.nineAxes(PLACEMENTS.indexOf(placement), timesS, first.file()),
                    Map.of("activity", activity, LabelTrack.USER, first.part(2), LabelTrack.PLACEMENT, placement),
                    Map.of())));
        }
        return recordings;
    }

    private static void readSegment(SourceFile file, SampleBuffer samples) {
        int before = samples.rows();
        try (Table table = Table.open(file, cells -> cells.size() == COLUMNS)) {
            table.requireWidth(COLUMNS);
            while (table.next()) {
                samples.read(table);
            }
        }
        if (samples.rows() - before != SEGMENT_ROWS) {
            throw new BadInputException(
                    file.place(),
                    "it has " + (samples.rows() - before) + " rows where a DSADS segment has " + SEGMENT_ROWS,
                    "Download it again, or describe the files in a manifest.csv");
        }
    }
}
