package org.sagaimu.api.internal.report;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.core.internal.progress.Durations;
import org.sagaimu.data.internal.WallClock;
import org.sagaimu.downstream.internal.prediction.Bouts;
import org.sagaimu.downstream.internal.prediction.ModelRunner;

/** A model's predictions as timelines, with the time spent in each class, and on each day where the clock has dates. */
public final class TimelinePage {
    private static final double DAY_S = 86_400;
    private static final int MAX_STRIPS = 400;

    /** A bout, or the part of one that lies in one day. The day is empty without dates. */
    private record Piece(String recording, String day, double startS, double endS, int label) {
        double durationS() {
            return endS - startS;
        }
    }

    private TimelinePage() {}

    /** Draws the page for some predictions, which may be windows or bouts. */
    public static Page of(List<String> classes, List<ModelRunner.Entry> predictions) {
        List<ModelRunner.Entry> bouts = Bouts.of(predictions);
        List<Piece> pieces = bouts.stream().flatMap(TimelinePage::byDay).toList();
        Page page = new Page("Saga: timeline").heading("Totals").table(totals(classes, bouts, pieces));
        Map<String, List<Piece>> days = pieces.stream()
                .filter(piece -> !piece.day.isEmpty())
                .collect(Collectors.groupingBy(Piece::day, TreeMap::new, Collectors.toList()));
        if (!days.isEmpty()) {
            page.heading("By day")
                    .paragraph(
                            "The sums over all recordings. Dates are those of the files, or in UTC where these give an offset or a count of seconds.")
                    .table(new TextTable(
                            Stream.concat(Stream.of("day"), classes.stream()).toList(),
                            days.entrySet().stream()
                                    .map(day -> Stream.concat(
                                                    Stream.of(day.getKey()),
                                                    IntStream.range(0, classes.size())
                                                            .mapToObj(label ->
                                                                    Durations.format(seconds(day.getValue(), label))))
                                            .toList())
                                    .toList()));
        }
        page.heading("Timelines").legend(classes);
        Collection<List<Piece>> strips = pieces.stream()
                .collect(Collectors.groupingBy(
                        piece -> List.of(piece.recording, piece.day), LinkedHashMap::new, Collectors.toList()))
                .values();
        strips.stream().limit(MAX_STRIPS).forEach(strip -> draw(strip, page));
        return strips.size() > MAX_STRIPS
                ? page.paragraph(
                        strips.size() - MAX_STRIPS + " more timelines are counted in the totals, but not drawn.")
                : page;
    }

    private static Stream<Piece> byDay(ModelRunner.Entry bout) {
        List<Piece> pieces = new ArrayList<>();
        for (double from = bout.startS(); from < bout.endS(); ) {
            Optional<LocalDateTime> time = WallClock.of(from);
            double to = time.isEmpty()
                    ? bout.endS()
                    : Math.min(bout.endS(), (time.get().toLocalDate().toEpochDay() + 1) * DAY_S);
            pieces.add(new Piece(
                    bout.recording(),
                    time.map(date -> date.toLocalDate().toString()).orElse(""),
                    from,
                    to,
                    bout.label()));
            from = to;
        }
        return pieces.stream();
    }

    private static TextTable totals(List<String> classes, List<ModelRunner.Entry> bouts, List<Piece> pieces) {
        double all = pieces.stream().mapToDouble(Piece::durationS).sum();
        return new TextTable(
                List.of("class", "time", "share", "bouts"),
                IntStream.range(0, classes.size())
                        .mapToObj(label -> List.of(
                                classes.get(label),
                                Durations.format(seconds(pieces, label)),
                                TextTable.format("%.1f%%", 100 * seconds(pieces, label) / all),
                                Long.toString(bouts.stream()
                                        .filter(bout -> bout.label() == label)
                                        .count())))
                        .toList());
    }

    private static double seconds(List<Piece> pieces, int label) {
        return pieces.stream()
                .filter(piece -> piece.label == label)
                .mapToDouble(Piece::durationS)
                .sum();
    }

    private static void draw(List<Piece> strip, Page page) {
        double firstS = strip.stream().mapToDouble(Piece::startS).min().orElseThrow();
        double lastS = strip.stream().mapToDouble(Piece::endS).max().orElseThrow();
        page.strip(
                strip.get(0).recording,
                strip.stream()
                        .map(piece -> new Page.Block(
                                (piece.startS - firstS) / (lastS - firstS),
                                (piece.endS - firstS) / (lastS - firstS),
                                piece.label))
                        .toList(),
                name(firstS),
                name(lastS));
    }

    private static String name(double timeS) {
        return WallClock.of(timeS).isPresent() ? WallClock.text(timeS) : TextTable.format("%.0f s", timeS);
    }
}
