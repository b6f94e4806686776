package org.sagaimu.data.internal.read;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.data.internal.table.SourceFile;
import org.sagaimu.data.internal.table.Table;
import org.sagaimu.data.internal.table.Warnings;

/** The tables of one recording, read side by side and turned into sensors in Saga's units. */
final class TableSet implements AutoCloseable {
    private final List<TableFeed> opened = new ArrayList<>();
    private final List<TableFeed> feeds = new ArrayList<>();
    private final List<SensorChoice.Pick> picks = new ArrayList<>();
    private final Map<String, TableFeed> labelSources = new HashMap<>();
    private final TableSettings settings;
    private GravitySum sum = new GravitySum();

    /** Where the samples and labels go. */
    interface Sink {
        void add(Sensor sensor, Samples samples);

        void label(String track, List<LabelSpan> spans);

        /** The sensor has no more samples, so those of the others need not be held for it. */
        void end(Sensor sensor);

        /** What comes next does not continue what came before, and may repeat its times. */
        void restart();
    }

    TableSet(TableSettings settings) {
        this.settings = settings;
    }

    /** Opens one more file. Returns the refusal, for the caller to throw or not, if it is no table of sensors. */
    Optional<BadInputException> open(SourceFile file) {
        Table table = Heading.open(file, settings.columns());
        try {
            if (table.started()) {
                opened.add(new TableFeed(file, table, settings));
                return Optional.empty();
            }
            try (table) {
                return Optional.of(Heading.missing(file, table, settings.columns()));
            }
        } catch (BadInputException refusal) {
            table.close();
            throw refusal;
        }
    }

    List<TableFeed> opened() {
        return opened;
    }

    /** Judges by the rows that the tables hold now. After a refusal it may be asked again, with more rows. */
    Set<Sensor> understand(List<Sensor> wanted, Units units, Warnings understood) {
        List<SensorChoice.Offer> offers = new ArrayList<>();
        opened.forEach(feed -> feed.probe(opened.size() > 1)
                .forEach((triple, first) -> offers.add(new SensorChoice.Offer(feed, triple, first))));
        picks.addAll(new SensorChoice(offers, settings).picks(wanted, units));
        if (picks.isEmpty() && wanted.isEmpty()) {
            throw new BadInputException(
                    opened.get(0).file.place(),
                    "it is unclear which sensor its columns hold, or they are empty",
                    "Name the columns in order with --columns, such as time,acc_x,acc_y,acc_z");
        }
        for (TableFeed feed : opened) {
            List<SensorChoice.Pick> own = picksOf(feed);
            if (own.isEmpty()) {
                understood.add(feed.file.place(), "not needed");
                continue;
            }
            feed.keep(own.stream().map(pick -> pick.offer().triple()).toList());
            feeds.add(feed);
            understood.add(feed.file.place(), feed.clock().description());
            own.forEach(pick -> understood.add(feed.file.place(), pick.description()));
            if (!feed.ignoredColumns().isEmpty()) {
                feed.file.warn(
                        "columns ignored as neither sensors nor labels: " + String.join(", ", feed.ignoredColumns()));
            }
        }
        return picks.stream().map(SensorChoice.Pick::sensor).collect(Collectors.toSet());
    }

    private List<SensorChoice.Pick> picksOf(TableFeed feed) {
        return picks.stream().filter(pick -> pick.offer().feed().equals(feed)).toList();
    }

    /** What the recording's intervals count in: seconds, if it has no clock. */
    double ticksPerSecond() {
        Clock clock = feeds.get(0).clock();
        return clock.column() == Clock.ROWS ? 1 : clock.ticksPerSecond();
    }

    boolean hasTrack(String name) {
        return labelSources.containsKey(name);
    }

    /** Reads to the end, always from the table that is furthest behind. A live table is read row by row. */
    void pour(Sink sink, boolean live) {
        List<TableFeed> running = new ArrayList<>(feeds);
        while (!running.isEmpty()) {
            TableFeed feed = Collections.min(running, Comparator.comparingDouble(TableFeed::lastS));
            Optional<TableFeed.Block> block = feed.next(live ? 1 : feed.blockRows());
            if (block.isPresent()) {
                pour(feed, block.get(), sink);
            } else {
                running.remove(feed);
                picksOf(feed).stream()
                        .map(SensorChoice.Pick::sensor)
                        .filter(sensor -> running.stream()
                                .flatMap(other -> picksOf(other).stream())
                                .noneMatch(pick -> pick.sensor() == sensor))
                        .forEach(sink::end);
            }
        }
    }

    private void pour(TableFeed feed, TableFeed.Block block, Sink sink) {
        if (block.restarts()) {
            if (feeds.size() > 1) {
                throw new BadInputException(
                        feed.file.place(),
                        "its clock starts again, so it cannot be merged with the other sensors' files",
                        "Save each recording in a folder of its own");
            }
            sink.restart();
            sum = new GravitySum();
        }
        block.labels().forEach((track, spans) -> {
            if (labelSources.computeIfAbsent(track, first -> feed).equals(feed)) {
                sink.label(track, spans);
            }
        });
        boolean summed = picks.stream().anyMatch(SensorChoice.Pick::isGravity);
        for (SensorChoice.Pick pick : picksOf(feed)) {
            Samples samples =
                    Objects.requireNonNull(block.samples().get(pick.offer().triple()));
            Samples converted = pick.unit() == null ? samples : pick.unit().convert(samples);
            sink.add(
                    pick.sensor(),
                    summed && pick.sensor() == Sensor.ACC ? sum.add(converted, pick.isGravity()) : converted);
        }
    }

    @Override
    public void close() {
        opened.forEach(TableFeed::close);
    }
}
