package org.sagaimu.readers.internal.arrays;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;
import org.sagaimu.readers.internal.table.FormatException;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5Reader;
import us.hebi.matlab.mat.format.Mat5Tag;
import us.hebi.matlab.mat.format.Mat5Type;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Opaque;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/** MATLAB's {@code .mat} files of versions 5 to 7. Structures and cells are groups. Version 7.3 is HDF5. */
final class MatlabFile {
    static final String OBJECT = "a MATLAB object, which writetable, writetimetable or table2array converts";
    private static final int HEADER_BYTES = 128;

    private MatlabFile() {}

    static void read(byte[] bytes, Variables into) throws IOException {
        requireWhole(bytes);
        try (Source source = Sources.wrap(bytes);
                MatFile file = new BoundedReader(source, new Variables(bytes.length))
                        .disableSubsystemProcessing()
                        .readMat()) {
            for (MatFile.Entry entry : file.getEntries()) {
                add("", entry.getName(), entry.getValue(), 0, into);
            }
        }
    }

    /** The library takes a file that is cut between or inside its variables' tags for a whole one. */
    private static void requireWhole(byte[] bytes) throws FormatException {
        if (bytes.length < HEADER_BYTES
                || !new String(bytes, HEADER_BYTES - 2, 2, StandardCharsets.US_ASCII).matches("IM|MI")) {
            throw new FormatException(
                    "it is not a MATLAB file of version 5 or later", "Save it in MATLAB with save and -v7");
        }
        ByteBuffer tags = ByteBuffer.wrap(bytes)
                .order(bytes[HEADER_BYTES - 2] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        long at = HEADER_BYTES;
        while (at + 8 <= bytes.length && tags.getInt((int) at) >>> 16 == 0) {
            at += 8 + Integer.toUnsignedLong(tags.getInt((int) at + 4));
        }
        if (at != bytes.length) {
            throw FormatException.damaged("it is cut short or damaged");
        }
    }

    private static void add(String group, String name, Array array, int depth, Variables into) throws FormatException {
        int count = into.reserve(array.getDimensions(), Double.BYTES);
        if (depth > Variables.MAX_DEPTH) {
            into.skip(name, "nested too deeply");
        } else if (array instanceof Matrix matrix && !(array instanceof Sparse) && !matrix.isComplex()) {
            double[] values =
                    IntStream.range(0, count).mapToDouble(matrix::getDouble).toArray();
            into.add(Variable.of(group, name, Variable.reversed(array.getDimensions()), values)
                    .transposed());
        } else if (array instanceof Char text) {
            into.add(Variable.of(
                    group,
                    name,
                    IntStream.range(0, count == 0 ? 0 : text.getNumRows())
                            .mapToObj(row -> text.getRow(row).strip())
                            .toArray(String[]::new)));
        } else if (array instanceof Cell cell && IntStream.range(0, count).allMatch(i -> cell.get(i) instanceof Char)) {
            into.add(Variable.of(
                    group,
                    name,
                    IntStream.range(0, count)
                            .mapToObj(i -> cell.<Char>get(i)
                                    .asCharSequence()
                                    .toString()
                                    .strip())
                            .toArray(String[]::new)));
        } else if (array instanceof Cell cell) {
            for (int i = 0; i < count; i++) {
                add(group + "/" + (i + 1), name, cell.get(i), depth + 1, into);
            }
        } else if (array instanceof Struct struct) {
            for (int i = 0; i < count; i++) {
                for (String field : struct.getFieldNames()) {
                    add(
                            group + "/" + name + (count > 1 ? "/" + (i + 1) : ""),
                            field,
                            struct.get(field, i),
                            depth + 1,
                            into);
                }
            }
        } else {
            into.skip(name, array instanceof Opaque ? OBJECT : "not a full matrix of real numbers");
        }
    }

    /** The library allocates whatever a size in the file says, so each is checked first. */
    private static final class BoundedReader extends Mat5Reader implements BufferAllocator {
        private final Variables budget;

        BoundedReader(Source source, Variables budget) {
            super(source);
            this.budget = budget;
            bufferAllocator = this;
        }

        @Override
        protected Mat5Reader createChildReader(Source inflated) {
            return new BoundedReader(inflated, budget);
        }

        @Override
        protected Mat5Tag readTagWithExpectedType(Mat5Type expected) throws IOException {
            Mat5Tag tag = super.readTagWithExpectedType(expected);
            budget.reserve(new int[] {tag.getNumBytes()}, expected == Mat5Type.Matrix ? 0 : 1);
            return tag;
        }

        @Override
        protected Array readCell(EntryHeader header) throws IOException {
            budget.reserve(header.getDimensions(), Long.BYTES);
            return super.readCell(header);
        }

        @Override
        protected Array[][] readValues(EntryHeader header, int fields, String[] names) throws IOException {
            budget.reserve(header.getDimensions(), Long.BYTES * Math.max(1, fields));
            return super.readValues(header, fields, names);
        }

        @Override
        public ByteBuffer allocate(int bytes) {
            try {
                return ByteBuffer.allocate(budget.reserve(new int[] {bytes}, 1));
            } catch (FormatException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public void release(ByteBuffer buffer) {}
    }
}
