package org.sagaimu.api.internal.labelling;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sagaimu.api.internal.jobs.SharedBackbones;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Background;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.Recording;
import org.sagaimu.data.internal.Segment;
import org.sagaimu.data.internal.SplitBy;
import org.sagaimu.downstream.internal.labelling.ActiveLearner;
import org.sagaimu.downstream.internal.labelling.Answer;
import org.sagaimu.downstream.internal.labelling.SteadyIntervals;
import org.sagaimu.downstream.internal.labelling.TimeRange;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.Setup;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pretrain.internal.PretrainedBackbone;

/**
 * Recordings that are ready to be labelled: read, pretrained on and cut into steady intervals.
 *
 * @param settings those of a training on the sheet's labels
 * @param recordings their numbers, by every name that a table may give them
 */
public record Labelling(
        Input input,
        Dataset data,
        Settings settings,
        LabelSheet sheet,
        SteadyIntervals intervals,
        Map<String, Integer> recordings) {
    private static final int AMBIGUOUS = -1;

    /** Any labels that the recordings themselves have on the track are ignored, since the sheet's replace them. */
    public static Labelling open(Input input, Settings given, Path file, Machine machine) {
        LabelSheet sheet = new LabelSheet(file, given.task());
        Settings unsplit = given.with("split.by", SplitBy.NONE.id())
                .with("task", sheet.track())
                .with("labels.audit", "");
        Settings settings = unsplit.with("labels.file", file.toString());
        Dataset data =
                input.read(sheet.tracks().isEmpty() ? unsplit.with("labels.file", "") : settings, machine.progress());
        data.requireOneClockEach();
        Setup setup = Setup.of(input, data, settings);
        setup.requireRunnable();
        PretrainedBackbone backbone = SharedBackbones.backbone(setup, machine);
        if (backbone != null && backbone.windowing().length() != data.length()) {
            throw new BadInputException(
                    "--method " + settings.method(),
                    "a hierarchical model has no embedding of a whole window before it has labels",
                    "Leave it out here, and give it to train");
        }
        machine.progress().note("Looking for the changes of motion.");
        SteadyIntervals intervals = new SteadyIntervals(
                setup.unlabelled(), backbone == null ? null : backbone.network(), machine.engine(settings.engine()));
        return new Labelling(input, data, settings, sheet, intervals, names(data));
    }

    /** The end of a recording's path names it too, if it fits only one. */
    private static Map<String, Integer> names(Dataset data) {
        Map<String, Integer> numbers = new HashMap<>();
        List<Recording> all = data.recordings();
        for (int number = 0; number < all.size(); number++) {
            String name = "/" + all.get(number).name();
            for (int slash = 0; slash >= 0; slash = name.indexOf('/', slash + 1)) {
                numbers.merge(name.substring(slash + 1), number, (one, other) -> AMBIGUOUS);
            }
        }
        IntStream.range(0, all.size())
                .forEach(number -> numbers.put(data.shortName(all.get(number).name()), number));
        return numbers;
    }

    /** From the first sample of a recording to its last. */
    TimeRange extent(int recording) {
        List<Segment> segments = data.recordings().get(recording).segments();
        return new TimeRange(
                recording,
                segments.stream().mapToDouble(Segment::startS).min().orElse(0),
                segments.stream().mapToDouble(Segment::endS).max().orElse(0));
    }

    /** The time of a row; empty unless it lasts a while in one of the recordings. */
    Optional<TimeRange> time(LabelSheet.Row row) {
        int recording = recordings.getOrDefault(
                row.recording(),
                recordings.getOrDefault(row.recording().replace('\\', '/').replaceFirst("^\\./", ""), AMBIGUOUS));
        return Optional.of(new TimeRange(recording, row.startS(), row.endS()))
                .filter(time -> recording >= 0 && time.overlapS(extent(recording)) > 0);
    }

    /** Writes the next questions to a sheet, and returns how many there are. */
    public static int suggest(Input input, Settings settings, int count, Path file, Machine machine) {
        if (count < 1) {
            throw new BadInputException("--count", "the number of questions is " + count, "Give 1 or more");
        }
        Labelling labelling = open(input, settings, file, machine);
        List<LabelSheet.Row> rows = labelling.sheet.answers();
        ClassNames classes =
                ClassNames.NONE.updated(rows.stream().map(LabelSheet.Row::label).toList());
        List<Answer> questions = new ActiveLearner(labelling.intervals)
                .with(labelling.answers(rows, classes))
                .suggest(count);
        labelling.sheet.ask(questions.stream()
                .map(question -> LabelSheet.Row.of(labelling.data, question.time(), LabelTrack.NO_CLASS))
                .toList());
        return questions.size();
    }

    /** What a learner is told of some rows. The background's two names are one class, as in training. */
    List<Answer> answers(List<LabelSheet.Row> rows, ClassNames classes) {
        String background = Background.among(
                        classes.slots(), settings.timeline().background())
                .orElse(LabelTrack.NONE_OF_THESE);
        return rows.stream()
                .flatMap(row -> time(row).stream()
                        .map(time -> new Answer(
                                time,
                                LabelTrack.isNoneOfThese(row.label()) ? background : classes.spelling(row.label()))))
                .toList();
    }
}
