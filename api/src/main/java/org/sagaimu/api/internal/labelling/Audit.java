package org.sagaimu.api.internal.labelling;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.sagaimu.core.internal.Randoms;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.Segment;
import org.sagaimu.data.internal.wear.NonWear;
import org.sagaimu.downstream.internal.labelling.TimeRange;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.settings.Settings;

/** Draws moments uniformly over the time in which a device was worn. A moment is a whole second, counted from the start of its segment. */
public final class Audit {
    /** A sheet rounds its times to milliseconds, so neighbouring moments may seem to overlap by less than this. */
    static final double ROUNDING_S = 0.002;

    private Audit() {}

    /**
     * Writes moments that the sheet has no answer for, and returns how many. They stay in the order of the draw, so the
     * first few are a random sample too.
     */
    public static int draw(Input input, Settings given, int count, Path file, Progress progress) {
        if (count < 1) {
            throw new BadInputException("--random", "the number of moments is " + count, "Give 1 or more");
        }
        LabelSheet sheet = new LabelSheet(file, given.task());
        List<String> tracks = sheet.tracks();
        Settings settings = given.with("labels.file", Files.exists(file) ? file.toString() : "")
                .with("labels.audit", "")
                .with("window.rate_hz", "20")
                .with("window.length", "20")
                .with("window.overlap", "0")
                .with("window.stretch", "false");
        Dataset data = NonWear.removed(
                input.load(settings, settings.window().windowing()), "", settings.wear(), progress::note);
        data.summary().warnings().forEach(progress::warn);
        if (data.size() == 0) {
            throw new BadInputException(
                    input.place(), "no recording lasts a second without a gap", "Give longer recordings");
        }
        data.requireOneClockEach();
        List<LabelSheet.Row> questions = moments(data, settings.seed())
                .filter(moment -> !isAnswered(data, moment, tracks))
                .limit(count)
                .map(moment -> LabelSheet.Row.of(data, moment, LabelTrack.NO_CLASS))
                .toList();
        sheet.ask(questions);
        return questions.size();
    }

    /** Every moment of the recordings once, in a random order. */
    public static Stream<TimeRange> moments(Dataset data, long seed) {
        NavigableMap<Integer, TimeRange> segments = new TreeMap<>();
        int total = 0;
        for (int recording = 0; recording < data.recordings().size(); recording++) {
            for (Segment segment : data.recordings().get(recording).segments()) {
                segments.put(total, new TimeRange(recording, segment.startS(), segment.endS()));
                total += (int) (segment.samples().size() / segment.rateHz());
            }
        }
        return Randoms.of(seed, "audit")
                .ints(0, Math.max(1, total))
                .distinct()
                .limit(total)
                .mapToObj(second -> {
                    Map.Entry<Integer, TimeRange> segment = Objects.requireNonNull(segments.floorEntry(second));
                    double startS = segment.getValue().startS() + (second - segment.getKey());
                    return new TimeRange(segment.getValue().recording(), startS, startS + 1);
                });
    }

    private static boolean isAnswered(Dataset data, TimeRange moment, List<String> tracks) {
        return data.recordings().get(moment.recording()).segments().stream()
                .flatMap(segment ->
                        tracks.stream().flatMap(track -> segment.spans().getOrDefault(track, List.of()).stream()))
                .anyMatch(span ->
                        span.startS() < moment.endS() - ROUNDING_S && span.endS() > moment.startS() + ROUNDING_S);
    }
}
