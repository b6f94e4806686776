package org.sagaimu.readers.internal.arrays;

import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.readers.internal.header.FileNames;
import org.sagaimu.readers.internal.header.Triple;
import org.sagaimu.readers.internal.table.CsvStream;
import org.sagaimu.readers.internal.table.FormatException;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.SourceFile;

/** A file of named arrays. It is read whole, and read again if memory ran short in between. Thread-safe. */
public final class ArrayFile {
    private static final Pattern NAME = Pattern.compile("(?is).*\\.(npy|npz|mat|h5|hdf5?|ts)");
    private static final int MAX_NAMED = 8;

    /** It is read either as tables or as windows. */
    private record Contents(List<ArrayTable> tables, List<WindowSet> windows, List<String> others) {}

    private final SourceFile file;
    private SoftReference<Contents> cached = new SoftReference<>(null);

    public ArrayFile(SourceFile file) {
        this.file = file;
    }

    /** Whether the file's name says that it holds arrays. */
    public static boolean isNamed(SourceFile file) {
        return NAME.matcher(file.name()).matches();
    }

    /** Its recordings as text tables, so that every table is understood in one way. It warns of what is left out. */
    public List<SourceFile> tables() {
        Contents contents = contents();
        if (!contents.others.isEmpty() && contents.tables.size() + contents.windows.size() > 0) {
            file.warn("arrays left out: " + named(contents.others));
        }
        return IntStream.range(0, contents.tables.size())
                .mapToObj(index -> {
                    String path = contents.tables.get(index).path();
                    String suffix = contents.tables.size() == 1
                                    && FileNames.sensorWords(path).isEmpty()
                            ? ""
                            : path;
                    return new SourceFile(
                            file.name() + suffix,
                            file.place() + suffix,
                            () -> new CsvStream(
                                    () -> contents().tables.get(index).rows()),
                            file.warnings());
                })
                .toList();
    }

    /** Its arrays of windows; none if it has tables. */
    public List<WindowSet> windows() {
        return contents().windows;
    }

    /** Why it has neither tables nor windows. */
    public BadInputException refusal() {
        List<String> others = contents().others;
        return new BadInputException(
                file.place(),
                "it holds no array of samples" + (others.isEmpty() ? "" : ", only " + named(others)),
                "Save each sensor as a matrix with a row a sample, named such as acc and gyro, beside a vector named time");
    }

    private static String named(List<String> names) {
        return names.stream()
                        .limit(MAX_NAMED)
                        .map(name -> name.replaceAll("\\p{Cntrl}", " "))
                        .collect(Collectors.joining(", "))
                + (names.size() > MAX_NAMED ? " and more" : "");
    }

    private synchronized Contents contents() {
        Contents contents = cached.get();
        if (contents == null) {
            contents = sort(read());
            cached = new SoftReference<>(contents);
        }
        return contents;
    }

    private static Contents sort(Variables variables) {
        List<ArrayTable> tables = ArrayTable.of(variables.all());
        List<WindowSet> windows = tables.stream()
                        .allMatch(table ->
                                Triple.find(table.header(), table.path()).isEmpty())
                ? WindowSet.of(variables.all())
                : List.of();
        Set<Variable> used =
                tables.stream().flatMap(table -> table.variables().stream()).collect(Collectors.toSet());
        Set<String> headings =
                tables.stream().flatMap(table -> table.header().stream()).collect(Collectors.toSet());
        Stream<String> unused = variables.all().stream()
                .filter(variable -> windows.isEmpty()
                        ? variable.size() > 1
                                && !used.contains(variable)
                                && !(variable.texts().length > 0 && headings.containsAll(List.of(variable.texts())))
                        : windows.stream().noneMatch(set -> set.uses(variable)))
                .map(variable -> variable.name() + " " + Arrays.toString(variable.shape()));
        return new Contents(
                windows.isEmpty() ? tables : List.of(),
                windows,
                Stream.concat(variables.skipped().stream(), unused).toList());
    }

    private Variables read() {
        byte[] bytes;
        try (InputStream in = file.opener().open()) {
            bytes = in.readNBytes((int) Variables.MAX_BYTES + 1);
        } catch (IOException e) {
            throw Source.unreadable(file.place(), e);
        }
        try {
            return parse(bytes);
        } catch (BadInputException refusal) {
            throw refusal;
        } catch (IOException | RuntimeException | StackOverflowError | OutOfMemoryError e) {
            // The libraries follow a damaged file's pointers and sizes wherever they lead.
            throw Source.unreadable(file.place(), FormatException.of(e));
        }
    }

    private Variables parse(byte[] bytes) throws IOException {
        Variables variables = new Variables(bytes.length);

        if (bytes.length > Variables.MAX_BYTES) {
            throw Variables.tooLarge();
        } else if (file.hasExtension(".npy")) {
            NumpyFile.readArray(file, variables);
        } else if (file.hasExtension(".npz")) {
            NumpyFile.readArchive(file, bytes, variables);
        } else if (file.hasExtension(".ts")) {
            SktimeFile.read(bytes, variables);
        } else if (file.hasExtension(".mat") && !Hdf5File.isIn(bytes)) {
            MatlabFile.read(bytes, variables);
        } else {
            Hdf5File.read(bytes, variables);
        }
        return variables;
    }
}
