package org.sagaimu.api.internal.report;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.sagaimu.core.internal.progress.Durations;
import org.sagaimu.data.internal.wear.NonWear;
import org.sagaimu.pipeline.internal.cohort.Timeline;
import org.sagaimu.pipeline.internal.cohort.Totals;

/** A model's timelines, with a row for each day, and the time spent in each class. */
public final class TimelinePage {
    private static final double DAY_S = 86_400;

    /** The usual bound for a day that counts in a study of physical activity. */
    private static final double VALID_DAY_S = 10 * 3600;

    /** A longer time without data is a fault of a clock, and its days are not listed. */
    private static final int MAX_MISSING_DAYS = 60;

    private final Totals totals;
    private final List<Timeline> timelines;

    private TimelinePage(List<String> classes, List<Timeline> timelines) {
        this.timelines = timelines;
        totals = new Totals(classes);
        timelines.forEach(totals::add);
    }

    /** Draws the page. {@code model} names the model that predicted them. */
    public static Page of(String model, List<String> classes, List<Timeline> timelines, List<String> warnings) {
        TimelinePage content = new TimelinePage(classes, timelines);
        Page page = new Page("Saga: timeline").answer(content.answer(model)).warnings(warnings);
        page.heading("Totals").table(content.byClass());
        page.heading("Timelines").legend(content.totals.labels());
        content.addRows(page);
        page.heading("Participants").table(content.byUser());
        content.addDays(page);
        return page;
    }

    private Totals.Total sum(List<String> users, List<String> labels) {
        return users.stream()
                .flatMap(user -> totals.days(user).stream().map(day -> sum(user, day, labels)))
                .reduce(new Totals.Total(0, 0, 0), Totals.Total::plus);
    }

    private Totals.Total sum(String user, String day, List<String> labels) {
        return labels.stream()
                .map(label -> totals.of(user, day, label))
                .reduce(new Totals.Total(0, 0, 0), Totals.Total::plus);
    }

    private List<String> worn() {
        return totals.labels().stream()
                .filter(label -> !label.equals(NonWear.LABEL))
                .toList();
    }

    private List<String> answer(String model) {
        List<String> users = totals.users();
        double wornS = sum(users, worn()).seconds();
        String longest = Collections.max(
                worn(),
                Comparator.comparingDouble(label -> sum(users, List.of(label)).seconds()));
        return List.of(
                TextTable.format(
                        "%s worn for %s of the %s recorded, and %.0f%% of that is %s.",
                        users.size() == 1 ? "The device was" : "The devices of " + users.size() + " participants were",
                        Durations.format(wornS),
                        Durations.format(sum(users, totals.labels()).seconds()),
                        100 * sum(users, List.of(longest)).seconds() / Math.max(1e-9, wornS),
                        longest),
                "These are the predictions of " + model + ", and no label has checked them on these recordings.",
                "To learn how far to trust them, label the moments that saga suggest --random 60 draws, and give them to saga evaluate --audit.");
    }

    private TextTable byClass() {
        double allS = sum(totals.users(), totals.labels()).seconds();
        int columns = totals.labels().stream().anyMatch(totals::hasCounts) ? 5 : 4;
        return new TextTable(
                List.of("class", "time", "share", "bouts", "count").subList(0, columns),
                totals.labels().stream()
                        .map(label -> {
                            Totals.Total total = sum(totals.users(), List.of(label));
                            return List.of(
                                            label,
                                            Durations.format(total.seconds()),
                                            TextTable.format("%.1f%%", 100 * total.seconds() / allS),
                                            Integer.toString(total.bouts()),
                                            totals.hasCounts(label) ? Long.toString(Math.round(total.count())) : "")
                                    .subList(0, columns);
                        })
                        .toList());
    }

    private TextTable byUser() {
        return new TextTable(
                List.of("participant", "worn", "not worn", "days", "worn under 10 h", "without data"),
                totals.users().stream()
                        .map(user -> {
                            List<String> days = calendar(user);
                            return List.of(
                                    user,
                                    Durations.format(sum(List.of(user), worn()).seconds()),
                                    Durations.format(sum(List.of(user), List.of(NonWear.LABEL))
                                            .seconds()),
                                    Integer.toString(days.size()),
                                    Long.toString(days.stream()
                                            .filter(day ->
                                                    sum(user, day, worn()).seconds() < VALID_DAY_S)
                                            .count()),
                                    Long.toString(days.stream()
                                            .filter(day -> !totals.days(user).contains(day))
                                            .count()));
                        })
                        .toList());
    }

    /** A user's days from the first to the last, those without data included. */
    private List<String> calendar(String user) {
        List<String> calendar = new ArrayList<>();
        LocalDate next = LocalDate.MAX;
        for (String day : totals.days(user)) {
            if (!day.isEmpty()) {
                LocalDate date = LocalDate.parse(day);
                if (next.isBefore(date) && date.minusDays(MAX_MISSING_DAYS).isBefore(next)) {
                    next.datesUntil(date).forEach(missing -> calendar.add(missing.toString()));
                }
                calendar.add(day);
                next = date.plusDays(1);
            }
        }
        return calendar;
    }

    /** Days share an axis of 24 hours, and recordings without dates one as long as the longest of them. */
    private void addRows(Page page) {
        Map<List<String>, List<Timeline.Piece>> byRow = new LinkedHashMap<>();
        timelines.forEach(timeline -> timeline.pieces()
                .forEach(piece -> byRow.computeIfAbsent(
                                piece.day().isEmpty()
                                        ? List.of(timeline.recording())
                                        : List.of(timeline.user(), piece.day()),
                                absent -> new ArrayList<>())
                        .add(piece)));
        List<TimelineRows.Row> days = totals.users().stream()
                .flatMap(user -> calendar(user).stream()
                        .map(day -> new TimelineRows.Row(
                                user + " " + day, byRow.getOrDefault(List.of(user, day), List.of()))))
                .toList();
        List<TimelineRows.Row> undated = byRow.entrySet().stream()
                .filter(row -> row.getKey().size() == 1)
                .map(row -> new TimelineRows.Row(row.getKey().get(0), row.getValue()))
                .toList();
        if (!days.isEmpty()) {
            page.rows(new TimelineRows(totals.labels(), days, DAY_S));
        }
        undated.stream()
                .flatMap(row -> row.pieces().stream())
                .mapToDouble(piece -> piece.fromS() + piece.durationS())
                .max()
                .ifPresent(longestS -> page.rows(new TimelineRows(totals.labels(), undated, longestS)));
    }

    private void addDays(Page page) {
        if (totals.users().stream().anyMatch(user -> !calendar(user).isEmpty())) {
            page.heading("By day")
                    .paragraph(
                            "Days are the wearer's own. Times that count seconds since 1970 are in UTC, unless --zone was given.");
        }
        for (String user : totals.users()) {
            List<String> days = Stream.concat(
                            calendar(user).stream(), totals.days(user).stream().filter(String::isEmpty))
                    .toList();
            TextTable table = new TextTable(
                    Stream.of(List.of("day"), totals.labels(), List.of("worn"))
                            .flatMap(List::stream)
                            .toList(),
                    days.stream()
                            .map(day -> Stream.concat(
                                            Stream.of(day.isEmpty() ? "no date" : day),
                                            Stream.concat(
                                                            totals.labels().stream()
                                                                    .map(List::of),
                                                            Stream.of(worn()))
                                                    .map(labels ->
                                                            totals.days(user).contains(day)
                                                                    ? Durations.format(sum(user, day, labels)
                                                                            .seconds())
                                                                    : "no data"))
                                    .toList())
                            .toList());
            page.folded(user, totals.users().size() == 1, inside -> inside.table(table));
        }
    }
}
