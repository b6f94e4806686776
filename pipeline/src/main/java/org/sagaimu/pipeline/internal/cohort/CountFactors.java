package org.sagaimu.pipeline.internal.cohort;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Recording;
import org.sagaimu.data.internal.signal.Quantiles;
import org.sagaimu.downstream.internal.counting.CycleCounter;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.readers.internal.Datasets;
import org.sagaimu.readers.internal.Participant;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.Table;

/** Settles what one count of each class is, such as a step or a stride, from some bouts that a user has counted. */
public final class CountFactors {
    private static final String REMEDY =
            "Give a table with the columns recording, start, end, label and count, as predict --bouts --count prints it";

    private record Row(String recording, double startS, double endS, String label, double count) {}

    private CountFactors() {}

    /** By class: a half, one or two, whichever is nearest to the median ratio of the given counts to Saga's. */
    public static Map<String, Double> of(Path table, Path data, Settings settings, Model model, Progress progress) {
        List<Row> rows = rows(table, model.classes());
        Map<String, List<Double>> ratios = new TreeMap<>();
        List<Participant> participants = Datasets.participants(data, settings.readOptions());
        boolean one =
                participants.size() == 1 && participants.get(0).recordings().size() <= 1;
        if (!one && rows.stream().anyMatch(row -> row.recording.isEmpty())) {
            throw new BadInputException(
                    table.toString(),
                    "a row names no recording, and there are several",
                    "Add the column recording, with each file's path inside " + data);
        }
        for (Participant participant : participants) {
            if (one
                    || participant.recordings().isEmpty()
                    || rows.stream()
                            .anyMatch(row -> participant.recordings().stream().anyMatch(row.recording::startsWith))) {
                Dataset read =
                        Input.of(data, participant.recordings()).read(settings, model.windowing(), Progress.silent());
                for (Recording recording : read.recordings()) {
                    rows.stream()
                            .filter(row ->
                                    row.recording.isEmpty() || row.recording.equals(read.shortName(recording.name())))
                            .forEach(row -> CycleCounter.count(recording, row.startS, row.endS)
                                    .ifPresent(cycles -> ratios.computeIfAbsent(row.label, absent -> new ArrayList<>())
                                            .add(row.count / cycles)));
                }
            }
        }
        if (ratios.isEmpty()) {
            throw new BadInputException(table.toString(), "no row is of a periodic bout of these recordings", REMEDY);
        }
        Map<String, Double> factors = new TreeMap<>();
        ratios.forEach((label, own) -> {
            double ratio = Quantiles.median(own.stream().mapToDouble(Double::doubleValue));
            double factor = ratio < Math.sqrt(0.5) ? 0.5 : ratio < Math.sqrt(2) ? 1 : 2;
            factors.put(label, factor);
            progress.note(String.format(
                    Locale.ROOT,
                    "Your counts of %s are %.2f times Saga's, so its counts are multiplied by %s.",
                    label,
                    ratio,
                    factor));
        });
        return factors;
    }

    private static List<Row> rows(Path file, List<String> classes) {
        List<Row> rows = new ArrayList<>();
        try (Source source = Source.open(file);
                Table table = Table.open(source.files().get(0), "count")) {
            List<String> names = table.header();
            if (!names.containsAll(List.of("start", "end", "label", "count"))) {
                throw table.refusal("a column is missing", REMEDY);
            }
            table.requireWidth(names.size());
            while (table.next()) {
                String label = table.text(names.indexOf("label"));
                if (table.text(names.indexOf("count")).isEmpty()) {
                    continue;
                } else if (!classes.contains(label)) {
                    throw table.refusal(
                            "the model has no class '" + label + "'", "Use one of " + String.join(", ", classes));
                }
                rows.add(new Row(
                        names.contains("recording") ? table.text(names.indexOf("recording")) : "",
                        table.number(names.indexOf("start")),
                        table.number(names.indexOf("end")),
                        label,
                        table.number(names.indexOf("count"))));
            }
        }
        return rows;
    }
}
