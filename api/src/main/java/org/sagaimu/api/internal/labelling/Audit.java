package org.sagaimu.api.internal.labelling;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.sagaimu.core.internal.Randoms;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.settings.Settings;

/** Draws moments uniformly over the recorded time. A moment is a whole second, counted from the start of its segment. */
public final class Audit {
    /** A sheet rounds its times to milliseconds, so neighbouring moments may seem to overlap by less than this. */
    private static final double ROUNDING_S = 0.002;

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
        Dataset moments = input.load(settings, settings.window().windowing());
        moments.summary().warnings().forEach(progress::warn);
        if (moments.size() == 0) {
            throw new BadInputException(
                    input.place(), "no recording lasts a second without a gap", "Give longer recordings");
        }
        moments.requireOneClockEach();
        IntPredicate open = moment -> !isAnswered(moments, moment, tracks);
        List<LabelSheet.Row> questions = Randoms.of(settings.seed(), "audit")
                .ints(0, moments.size())
                .distinct()
                .filter(open)
                .limit(Math.min(
                        count, Arrays.stream(moments.numbers()).filter(open).count()))
                .mapToObj(moment -> LabelSheet.Row.question(moments, moment))
                .toList();
        sheet.ask(questions);
        return questions.size();
    }

    private static boolean isAnswered(Dataset moments, int moment, List<String> tracks) {
        double startS = moments.startS(moment) + ROUNDING_S;
        double endS = moments.startS(moment) + moments.durationS(moment) - ROUNDING_S;
        return tracks.stream()
                .flatMap(track -> moments.segment(moment).spans().getOrDefault(track, List.of()).stream())
                .anyMatch(span -> span.startS() < endS && span.endS() > startS);
    }
}
