package org.sagaimu.readers.internal;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.UtcOffsets;
import org.sagaimu.data.internal.signal.Unit;
import org.sagaimu.readers.internal.device.CwaReader;
import org.sagaimu.readers.internal.device.EdgeImpulseReader;
import org.sagaimu.readers.internal.device.EmpaticaReader;
import org.sagaimu.readers.internal.device.GeneactivReader;
import org.sagaimu.readers.internal.device.Gt3xReader;
import org.sagaimu.readers.internal.device.MovesenseReader;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.spi.Reader;

/** The readers of file formats: those that the user brings, then the built-in ones. Thread-safe. */
final class FileReaders {
    private final Source source;
    private final ReadOptions options;
    /** Edge Impulse's reader takes the stated units, which a manifest may give for each file. */
    private final Map<List<Optional<Unit>>, List<Reader>> byUnits = new ConcurrentHashMap<>();

    FileReaders(Source source, ReadOptions options) {
        this.source = source;
        this.options = options;
    }

    private List<Reader> all(TableSettings settings) {
        return byUnits.computeIfAbsent(
                List.of(Optional.ofNullable(settings.accUnit()), Optional.ofNullable(settings.gyroUnit())),
                units -> Stream.concat(
                                options.readers().stream(),
                                Stream.of(
                                        new CwaReader(),
                                        new Gt3xReader(),
                                        new GeneactivReader(),
                                        new EmpaticaReader(),
                                        new MovesenseReader(),
                                        new EdgeImpulseReader(settings.accUnit(), settings.gyroUnit())))
                        .toList());
    }

    List<String> names() {
        return all(TableSettings.of(options)).stream().map(Reader::name).toList();
    }

    /** The reader that the options name. */
    Optional<Reader> forced(TableSettings settings) {
        return all(settings).stream()
                .filter(reader -> reader.name().equals(options.reader()))
                .findFirst();
    }

    /** Whether one of the user's own readers recognises a file of the dataset. */
    boolean anyBroughtRecognises() {
        return options.readers().stream()
                .anyMatch(reader -> source.files().stream().anyMatch(file -> recognises(reader, file)));
    }

    /** The first reader that recognises a file; if the options name one, no other is asked. */
    Optional<Reader> of(SourceFile file, TableSettings settings) {
        return all(settings).stream()
                .filter(reader -> options.reader().isEmpty() || reader.name().equals(options.reader()))
                .filter(reader -> recognises(reader, file))
                .findFirst();
    }

    private boolean recognises(Reader reader, SourceFile file) {
        try {
            return reader.recognises(new View(source, file));
        } catch (IOException e) {
            throw Source.unreadable(file.place(), e);
        }
    }

    /** The units that the user may state for a reader's files: those that the vendor's documents give. */
    static List<Unit> units(Reader reader, TableSettings stated) {
        if (reader instanceof EdgeImpulseReader) {
            return Stream.concat(Stream.ofNullable(stated.accUnit()), Stream.ofNullable(stated.gyroUnit()))
                    .toList();
        }
        return List.of(
                reader instanceof MovesenseReader ? Unit.METRES_PER_S2 : Unit.G,
                Unit.RADIANS_PER_S,
                Unit.DEGREES_PER_S);
    }

    /** The recordings of an entry that has one file. */
    List<ReadContext.Accepted> read(Reader reader, Entry entry, ReadContext intake) {
        SourceFile file = entry.files().get(0);
        ReaderSink sink = new ReaderSink(entry, intake);
        try {
            reader.read(new View(source, file), sink);
        } catch (IOException e) {
            throw Source.unreadable(file.place(), e);
        }
        intake.understood.add(file.place(), "read as " + reader.name());
        List<ReadContext.Accepted> recordings = sink.finish();
        // The other devices keep local time.
        if (reader instanceof EmpaticaReader) {
            recordings.forEach(one -> intake.offsets.put(one.recording().name(), new UtcOffsets(true, List.of())));
        }
        return recordings;
    }

    /** A file as readers see it. */
    private record View(Source source, SourceFile file) implements Reader.Source {
        @Override
        public String name() {
            return file.name();
        }

        @Override
        public InputStream open() throws IOException {
            return file.opener().open();
        }

        @Override
        public Optional<Reader.Source> sibling(String path) {
            return source.file(Source.nameBeside(file, path)).map(other -> new View(source, other));
        }
    }
}
