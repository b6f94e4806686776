package org.sagaimu.readers.internal;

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
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.Warnings;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.IdleFilter;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.readers.internal.clock.RowOrder;
import org.sagaimu.readers.internal.clock.RowTimes;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.Table;
import org.sagaimu.readers.internal.table.UnreadFormats;

/** The tables of one recording, read side by side and turned into sensors in Saga's units. */
final class TableSet implements AutoCloseable {
    private final List<TableFeed> opened = new ArrayList<>();
    private final List<TableFeed> feeds = new ArrayList<>();
    private final List<SensorChoice.Pick> picks = new ArrayList<>();
    private final Map<String, TableFeed> labelSources = new HashMap<>();
    private final TableSettings settings;
    private final DeviceColumns devices;
    private GravitySum sum = new GravitySum();
    /** Null where zeros are readings. */
    private @Nullable IdleFilter idle;

    /** Where the samples and labels go. */
    interface Sink {
        void add(Sensor sensor, Samples samples);

        /** Takes the samples of one of several devices. Most tables have one. */
        default void add(int device, Sensor sensor, Samples samples) {
            add(sensor, samples);
        }

        void label(String track, List<LabelSpan> spans);

        /** The sensor has no more samples, so those of the others need not be held for it. */
        void end(Sensor sensor);

        /** What comes next does not continue what came before, and may repeat its times. */
        void restart();

        /** Every sensor has been given its samples of the latest rows. */
        default void blockEnded() {}
    }

    TableSet(TableSettings settings) {
        this(settings, DeviceColumns.ONE);
    }

    TableSet(TableSettings settings, DeviceColumns devices) {
        this.settings = settings;
        this.devices = devices;
    }

    /**
     * Opens one more file. Returns the refusal, for the caller to throw or not, if it is no table of sensors.
     *
     * @param reopens whether the file can be read again, as it must be if it has no header
     */
    Optional<BadInputException> open(SourceFile file, Selection selection, boolean reopens) {
        Table table = TableHeader.open(file, settings.columns());
        Optional<BadInputException> counts = UnreadFormats.epochCounts(file, table.preamble());
        if (table.started() && counts.isEmpty()) {
            return add(file, table, settings, selection, reopens);
        }
        table.close();
        List<String> columns = reopens && counts.isEmpty() && settings.columns().isEmpty()
                ? Headerless.columns(file, table)
                : List.of();
        if (columns.isEmpty()) {
            return counts.or(() -> Optional.of(Headerless.refusal(file, table, settings.columns())));
        }
        file.warn("it has no header, and its columns are taken to be " + String.join(",", columns)
                + "; --columns states them");
        return add(file, TableHeader.open(file, columns), settings.withColumns(columns), selection, true);
    }

    private Optional<BadInputException> add(
            SourceFile file, Table table, TableSettings own, Selection selection, boolean reopens) {
        try {
            TableFeed feed = new TableFeed(file, table, own, selection, reopens);
            if (feed.isProse()) {
                table.close();
                return Optional.of(Headerless.refusal(file, table, own.columns()));
            }
            opened.add(feed);
            return Optional.empty();
        } catch (BadInputException refusal) {
            table.close();
            throw refusal;
        }
    }

    /** The sensors that {@link #understand} has found for one device. */
    Set<Sensor> sensors(int device) {
        return picks.stream()
                .filter(pick -> devices.of(pick.offer()) == device)
                .map(SensorChoice.Pick::sensor)
                .collect(Collectors.toSet());
    }

    List<TableFeed> opened() {
        return opened;
    }

    /** Judges by the rows that the tables hold now. After a refusal it may be asked again, with more rows. */
    Set<Sensor> understand(List<Sensor> wanted, Units units, Warnings understood) {
        List<SensorChoice.Offer> offers = new ArrayList<>();
        for (TableFeed feed : opened) {
            feed.probe(
                            opened.size() > 1,
                            feed.equals(opened.get(0))
                                    ? null
                                    : opened.get(0).times.clock())
                    .forEach((triple, first) -> offers.add(new SensorChoice.Offer(feed, triple, first)));
        }
        picks.addAll(devices.picks(offers, own -> new SensorChoice(own, settings).picks(wanted, units)));
        if (picks.isEmpty() && wanted.isEmpty()) {
            throw new BadInputException(
                    opened.get(0).file.place(),
                    "it is unclear which sensor its columns hold, or they are empty",
                    "If it is acceleration, give --acc-unit, such as m/s2 or, for raw counts, 8192/g. Otherwise name the columns in order with --columns, with gyro_x or mag_x for x, and so on");
        }
        idle = devices.equals(DeviceColumns.ONE) && picks.stream().anyMatch(this::mayIdle)
                ? new IdleFilter(opened.get(0).fillsGaps())
                : null;
        for (TableFeed feed : opened) {
            List<SensorChoice.Pick> own = picksOf(feed);
            if (own.isEmpty()) {
                understood.add(feed.file.place(), "not needed");
                continue;
            }
            feed.keep(own.stream().map(pick -> pick.offer().triple()).toList());
            feeds.add(feed);
            understood.add(feed.file.place(), feed.times.clock().description());
            own.forEach(pick -> understood.add(feed.file.place(), pick.description()));
            if (!feed.ignoredColumns().isEmpty()) {
                feed.file.warn(
                        "columns ignored as neither sensors nor labels: " + String.join(", ", feed.ignoredColumns()));
            }
        }
        return picks.stream().map(SensorChoice.Pick::sensor).collect(Collectors.toSet());
    }

    /** A table of nothing but zeros is kept as it is, and the lack of gravity is reported. */
    private boolean mayIdle(SensorChoice.Pick pick) {
        if (pick.sensor() != Sensor.ACC || pick.unit() == null) {
            return false;
        }
        SensorChoice.Offer offer = pick.offer();
        boolean allZeros = IntStream.range(0, offer.first().size()).allMatch(offer.first()::isZero);
        return allZeros
                ? !offer.feed().hasEnded()
                : IdleFilter.suits(pick.unit().convert(offer.first()));
    }

    private List<SensorChoice.Pick> picksOf(TableFeed feed) {
        return picks.stream().filter(pick -> pick.offer().feed().equals(feed)).toList();
    }

    /** The times of the first table that is read, on which the recording's intervals lie. */
    RowTimes times() {
        return feeds.get(0).times;
    }

    /** Reads to the end, always from the table that is furthest behind. A live table is read row by row. */
    void read(Sink sink, boolean live) {
        List<TableFeed> running = new ArrayList<>(feeds);
        while (!running.isEmpty()) {
            TableFeed feed = Collections.min(running, Comparator.comparingDouble(TableFeed::lastS));
            Optional<TableFeed.Block> block = feed.next(live ? 1 : feed.blockRows());
            if (block.isPresent()) {
                read(feed, block.get(), sink);
            } else {
                running.remove(feed);
                picksOf(feed).stream()
                        .map(SensorChoice.Pick::sensor)
                        .filter(sensor -> running.stream()
                                .flatMap(other -> picksOf(other).stream())
                                .noneMatch(pick -> pick.sensor() == sensor))
                        .forEach(sensor -> {
                            flushIdle(sensor, sink);
                            sink.end(sensor);
                        });
            }
        }
        SourceFile file = opened.get(0).file;
        if (idle != null) {
            idle.report(file.warnings(), file.place());
        }
    }

    private void flushIdle(Sensor sensor, Sink sink) {
        if (idle != null && sensor == Sensor.ACC) {
            sink.add(sensor, idle.flush());
        }
    }

    private void read(TableFeed feed, TableFeed.Block block, Sink sink) {
        if (block.restarts()) {
            if (feeds.size() > 1) {
                throw new BadInputException(
                        feed.file.place(),
                        "its clock starts again, so it cannot be merged with the other sensors' files",
                        "Save each recording in a folder of its own");
            }
            flushIdle(Sensor.ACC, sink);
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
            if (pick.sensor() == Sensor.ACC) {
                converted = summed ? sum.add(converted, pick.isGravity()) : converted;
                converted = idle == null ? converted : idle.filter(converted);
            }
            sink.add(devices.of(pick.offer()), pick.sensor(), converted);
        }
        sink.blockEnded();
        if (summed && feeds.size() == 1 && !feed.hasBlocks()) {
            sum.discardBefore(feed.lastS() - RowOrder.RESTART_S);
        }
    }

    @Override
    public void close() {
        opened.forEach(TableFeed::close);
    }
}
