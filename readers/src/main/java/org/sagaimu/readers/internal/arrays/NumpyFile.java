package org.sagaimu.readers.internal.arrays;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.readers.internal.header.FileNames;
import org.sagaimu.readers.internal.table.FormatException;
import org.sagaimu.readers.internal.table.Npy;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.ZipStream;

/** NumPy's {@code .npy} file of one array, and its {@code .npz} archive of them. */
final class NumpyFile {
    private NumpyFile() {}

    static void readArchive(SourceFile file, byte[] bytes, Variables into) throws IOException {
        try (ZipStream zip = new ZipStream(new ByteArrayInputStream(bytes))) {
            for (String name = zip.nextName(); name != null; name = zip.nextName()) {
                Npy array;
                try {
                    array = Npy.open(new SourceFile(
                            name, file.place(), () -> CloseShieldInputStream.wrap(zip), file.warnings()));
                } catch (BadInputException other) {
                    into.skip(name, "neither numbers nor strings; astype(float) or astype(str) converts it");
                    continue;
                }
                int slash = name.lastIndexOf('/');
                read(
                        array,
                        slash < 0 ? "" : "/" + name.substring(0, slash),
                        name.substring(slash + 1).replaceFirst("\\.npy$", ""),
                        into);
            }
            if (!zip.damaged().isEmpty()) {
                throw FormatException.damaged("a checksum in it is wrong");
            }
        }
    }

    /** A lone array is named after the sensor in its path, if there is one. */
    static void readArray(SourceFile file, Variables into) throws IOException {
        String sensor = FileNames.sensorWords(file.name());
        read(Npy.open(file), "", sensor.isEmpty() ? "data" : sensor, into);
    }

    private static void read(Npy array, String group, String name, Variables into) throws FormatException {
        try (array) {
            int count = into.reserve(array.shape(), Double.BYTES);
            if (!array.holdsText()) {
                into.add(Variable.of(
                        group,
                        name,
                        array.shape(),
                        DoubleStream.generate(array::number).limit(count).toArray()));
            } else if (Arrays.stream(array.shape()).anyMatch(size -> size == count)) {
                into.add(Variable.of(
                        group,
                        name,
                        Stream.generate(() -> array.text().intern())
                                .limit(count)
                                .toArray(String[]::new)));
            } else {
                into.skip(name, "a matrix of strings");
            }
        }
    }
}
