package org.sagaimu.readers.internal;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.Parallel;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.Table;

/** Shoaib et al. 2014: {@code Participant_<n>.csv} at 50 Hz, with five placements side by side. Its times are rounded away. */
final class ShoaibLayout implements Layout {
    static final List<String> PLACEMENTS = List.of("left_pocket", "right_pocket", "wrist", "upper_arm", "belt");

    private static final double RATE_HZ = 50;
    private static final Pattern FILE = Pattern.compile("Participant_(\\d+)\\.csv(?:\\.gz)?$");
    private static final int BLOCK = 14;
    private static final int COLUMNS = 70;

    @Override
    public String name() {
        return "shoaib";
    }

    @Override
    public boolean recognises(Source source) {
        return NamedFile.matching(source, FILE).stream()
                .limit(1)
                .anyMatch(named -> Table.hasLine(named.file(), ShoaibLayout::isHeader));
    }

    private static boolean isHeader(List<String> cells) {
        return cells.size() >= COLUMNS - 1 && cells.get(1).equalsIgnoreCase("Ax");
    }

    @Override
    public List<ReadContext.Accepted> read(Source source, ReadOptions options, ReadContext intake) {
        return Parallel.flatMap(NamedFile.matching(source, FILE), named -> read(named, intake));
    }

    private static List<ReadContext.Accepted> read(NamedFile named, ReadContext intake) {
        SourceFile file = named.file();
        SampleBuffer samples = new SampleBuffer(IntStream.range(0, PLACEMENTS.size())
                .flatMap(block -> IntStream.of(1, 2, 3, 7, 8, 9, 10, 11, 12).map(column -> BLOCK * block + column))
                .toArray());
        LabelColumn activity = new LabelColumn("activity", COLUMNS - 1);
        try (Table table = Table.open(file, ShoaibLayout::isHeader)) {
            table.next();
            table.requireWidth(COLUMNS);
            while (table.next()) {
                activity.read(table, samples.rows());
                samples.read(table);
            }
        }
        double[] timesS = RawRecording.evenTimes(samples.rows(), RATE_HZ);
        List<LabelSpan> spans = activity.spans(
                IntStream.range(0, timesS.length).toArray(), timesS, label -> label.replace("upsatirs", "upstairs"));
        return PLACEMENTS.stream()
                .map(placement -> intake.accept(new RawRecording(
                        file.place() + " (" + placement + ")",
                        samples.nineAxes(PLACEMENTS.indexOf(placement), timesS, file),
                        Map.of(LabelTrack.USER, named.part(1), LabelTrack.PLACEMENT, placement),
                        Map.of("activity", spans))))
                .toList();
    }
}
