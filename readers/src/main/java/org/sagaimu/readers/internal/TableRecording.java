package org.sagaimu.readers.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.readers.internal.clock.Clock;
import org.sagaimu.readers.internal.header.FileNames;
import org.sagaimu.readers.internal.header.Quantity;
import org.sagaimu.readers.internal.header.Triple;
import org.sagaimu.readers.internal.table.BinaryTables;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.UnreadFormats;

/** A recording in one table, or in one table a sensor. A table in which several take turns is read once for each. */
record TableRecording(Entry entry, Selection selection) {
    TableRecording(Entry entry) {
        this(entry, Selection.ALL);
    }

    /**
     * What came of reading.
     *
     * @param sensorless why the files hold no recording, if they do not
     * @param waiting what to read again once the units are decided
     */
    record Outcome(
            ReadContext.@Nullable Accepted recording,
            @Nullable BadInputException sensorless,
            @Nullable TableRecording waiting) {
        static Outcome of(ReadContext.Accepted recording) {
            return new Outcome(recording, null, null);
        }

        ReadContext.Accepted orRefuse() {
            if (sensorless != null) {
                throw sensorless;
            }
            return Objects.requireNonNull(recording);
        }
    }

    /** For a layout that states the units. */
    List<ReadContext.Accepted> read(ReadContext intake) {
        return read(intake, Units.alone()).stream().map(Outcome::orRefuse).toList();
    }

    List<Outcome> read(ReadContext intake, Units units) {
        List<Selection> parts;
        try (TableSet tables = new TableSet(entry.settings())) {
            Optional<BadInputException> sensorless = open(tables);
            if (tables.opened().isEmpty()) {
                return List.of(new Outcome(null, sensorless.orElseThrow(), null));
            }
            tables.opened().forEach(feed -> feed.fill(feed.blockRows()));
            parts = parts(tables.opened());
            if (parts.isEmpty()) {
                return List.of(Outcome.of(record(tables, intake, units)));
            }
        } catch (Units.Undecided undecided) {
            return List.of(new Outcome(null, null, this));
        }
        return parts.stream()
                .flatMap(part -> new TableRecording(entry, part).read(intake, units).stream())
                .toList();
    }

    /** Returns the first file's refusal among those that hold no sensor. */
    private Optional<BadInputException> open(TableSet tables) {
        List<BadInputException> sensorless = new ArrayList<>();
        for (SourceFile file : entry.files()) {
            for (Selection part : selection.sensors().isEmpty() ? List.of(namedByFile(file)) : selection.sensors()) {
                Optional<BadInputException> refusal;
                try {
                    refusal = tables.open(file, part, true)
                            .map(fault -> UnreadFormats.refusal(file).orElse(fault));
                } catch (BadInputException fault) {
                    if (!BinaryTables.isBinary(file)) {
                        throw UnreadFormats.refusal(file).orElse(fault);
                    }
                    refusal = Optional.of(fault);
                }
                refusal.ifPresent(fault -> {
                    file.warn(
                            BinaryTables.isBinary(file)
                                    ? "not read, as no table of sensors could be read from it; give it alone to see why"
                                    : "not read, as no sensor was found in it; --columns names the columns of a table without a header");
                    sensorless.add(fault);
                });
            }
        }
        return sensorless.stream().findFirst();
    }

    /** One list of columns serves all files of a recording, so where it has one sensor, their names say which. */
    private Selection namedByFile(SourceFile file) {
        List<Triple> stated =
                entry.files().size() > 1 ? Triple.find(entry.settings().columns(), file.name()) : List.of();
        Quantity quantity = stated.size() == 1 ? stated.get(0).quantity() : null;
        if (quantity == null || FileNames.sensor(file.name()).orElse(quantity.sensor()) == quantity.sensor()) {
            return selection;
        }
        file.warn("its columns are taken to be of the sensor that its name says, and not of "
                + quantity.sensor().id());
        return selection.ofSensor(FileNames.sensorWords(file.name()));
    }

    /** How the tables divide further; empty if they are one recording. */
    private List<Selection> parts(List<TableFeed> feeds) {
        for (TableFeed feed : feeds) {
            Interleaving turns = Interleaving.find(feed).orElse(null);
            if (turns != null && turns.sensorOf() != null && feeds.size() > 1) {
                throw turns.refusal();
            } else if (turns != null) {
                return turns.split(selection);
            }
        }
        List<String> placements = feeds.get(0).heading().placements();
        if (!selection.placement().isEmpty()
                || !entry.labels().getOrDefault(LabelTrack.PLACEMENT, "").isEmpty()) {
            return List.of();
        }
        return placements.stream().map(selection::ofPlacement).toList();
    }

    private ReadContext.Accepted record(TableSet tables, ReadContext intake, Units units) {
        String place = tables.opened().get(0).file.place() + selection.suffix();
        Recorder recorder = new Recorder(
                intake,
                place,
                tables.understand(intake.windowing.sensors(), units, intake.understood),
                entry.labelsOver(selection.labels()),
                entry.axes());
        tables.read(recorder, false);
        Clock clock = tables.times().clock();
        intake.offsets.put(place, tables.times().offsets());
        return entry.finish(recorder, clock.intervalTick(), clock.dates(), tables.times()::ofDate);
    }
}
