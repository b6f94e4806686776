package org.sagaimu.readers.internal.arrays;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.exceptions.HdfException;
import io.jhdf.filter.PipelineFilterWithData;
import java.lang.reflect.Array;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.readers.internal.table.FormatException;

/** HDF5 files, as h5py, pandas and MATLAB 7.3 write them. Links, which may lead to other files, are not followed. */
final class Hdf5File {
    /** Deflate, shuffle, Fletcher's checksum and LZF. */
    private static final Set<Integer> FILTERS = Set.of(1, 2, 3, 32_000);

    /** Deflate packs no tighter than 1,032 to 1. */
    private static final double MAX_PACKING = 1100;

    private final Variables into;
    private final Set<Long> visited = new HashSet<>();

    private Hdf5File(Variables into) {
        this.into = into;
    }

    /** Whether the bytes are HDF5, perhaps after MATLAB's header. */
    static boolean isIn(byte[] bytes) {
        String start = new String(bytes, 0, Math.min(bytes.length, 516), StandardCharsets.ISO_8859_1);
        return start.startsWith("\u0089HDF") || start.startsWith("\u0089HDF", 512);
    }

    static void read(byte[] bytes, Variables into) throws FormatException {
        try (HdfFile file = HdfFile.fromBytes(bytes)) {
            new Hdf5File(into).addGroup("", file, 0);
        } catch (HdfException e) {
            throw new FormatException(
                    "it is damaged, or uses a part of HDF5 that is not read",
                    "Copy it again, or save it with h5py's default libver and with gzip or no compression");
        }
    }

    private void addGroup(String path, Group group, int depth) throws FormatException {
        addRate(path, group);
        for (Node node : group) {
            // MATLAB keeps what its cells and objects refer to under names that start with #.
            if (node.isLink()
                    || node.getName().startsWith("#")
                    || depth > Variables.MAX_DEPTH
                    || !visited.add(node.getAddress())) {
                continue;
            }
            if (node instanceof Group inner) {
                addGroup(path + "/" + node.getName(), inner, depth + 1);
            } else if (node instanceof Dataset dataset && !dataset.isEmpty()) {
                addRate(path, dataset);
                addDataset(path, dataset);
            }
        }
    }

    private void addRate(String path, Node node) throws FormatException {
        for (Attribute attribute : node.getAttributes().values()) {
            if (ArrayTable.RATE.matcher(attribute.getName()).matches() && attribute.getSize() == 1) {
                addValues(path, attribute.getName(), new int[] {1}, attribute.getData(), "", false);
            }
        }
    }

    private void addDataset(String path, Dataset dataset) throws FormatException {
        String matlabClass = text(dataset, "MATLAB_class");
        Class<?> type = dataset.getJavaType();
        if (!matlabClass.matches("|double|single|logical|u?int\\d+")) {
            into.skip(
                    dataset.getName(),
                    matlabClass.matches("char|cell")
                            ? "text or cells, which are read if saved with -v7"
                            : MatlabFile.OBJECT);
        } else if (dataset.isVariableLength() && type != String.class) {
            into.skip(dataset.getName(), "objects or lists");
        } else if (!dataset.getFilters().stream()
                .map(PipelineFilterWithData::getId)
                .allMatch(FILTERS::contains)) {
            into.skip(dataset.getName(), "compressed with neither gzip nor lzf");
        } else {
            int[] shape = dataset.isScalar() ? new int[] {1} : dataset.getDimensions();
            int valueBytes = Math.max(Double.BYTES, dataset.getDataType().getSize());
            into.reserve(shape, valueBytes);
            if (dataset instanceof ChunkedDataset chunked) {
                // Chunks that are absent read as zeros, so the stored bytes bound the size.
                double chunkBytes = Arrays.stream(chunked.getChunkDimensions())
                        .asDoubleStream()
                        .reduce(dataset.getDataType().getSize(), (a, b) -> a * b);
                if (Math.max(chunkBytes, (double) dataset.getSizeInBytes())
                        > MAX_PACKING
                                * Math.min(
                                        dataset.getStorageInBytes(),
                                        dataset.getHdfFile().size())) {
                    throw FormatException.damaged("an array in it is far larger than what is stored of it");
                }
            }
            // pandas gives its index a name of its own.
            String name = text(dataset, "kind").matches("(datetime|timedelta)64.*") ? "time" : dataset.getName();
            Object values = dataset.isScalar() || dataset.isCompound() ? dataset.getData() : dataset.getDataFlat();
            addValues(path, name, shape, values, text(dataset, "units?"), !matlabClass.isEmpty());
        }
    }

    /** Takes a scalar, a flat array, the fields of a compound, or a field that is an array in each row. */
    private void addValues(String path, String name, int[] shape, Object values, String unit, boolean columnMajor)
            throws FormatException {
        if (values instanceof Map<?, ?> fields) {
            for (Map.Entry<?, ?> field : fields.entrySet()) {
                addValues(path + "/" + name, String.valueOf(field.getKey()), shape, field.getValue(), "", false);
            }
        } else if (values instanceof String[] texts && shape.length == 1) {
            into.add(Variable.of(path, name, texts));
        } else {
            DoubleStream.Builder flat = DoubleStream.builder();
            if (!flatten(values, flat)) {
                if (values.getClass().isArray()) {
                    into.skip(name, "not numbers");
                }
                return;
            }
            double[] numbers = flat.build().toArray();
            int count = Arrays.stream(shape).reduce(1, Math::multiplyExact);
            int[] sizes = numbers.length == count ? shape : new int[] {count, numbers.length / count};
            Variable variable = new Variable(path, name, sizes, numbers, new String[0], unit);
            into.add(columnMajor ? variable.transposed() : variable);
        }
    }

    /** Says whether all values are numbers. */
    private static boolean flatten(@Nullable Object values, DoubleConsumer flat) {
        if (values instanceof Number number) {
            flat.accept(number.doubleValue());
            return true;
        }
        return values != null
                && values.getClass().isArray()
                && IntStream.range(0, Array.getLength(values)).allMatch(i -> flatten(Array.get(values, i), flat));
    }

    /** The attribute whose name matches; empty if there is none that is one string. */
    private static String text(Node node, String name) {
        return node.getAttributes().values().stream()
                .filter(attribute ->
                        attribute.getName().matches("(?i)" + name) && !attribute.isEmpty() && attribute.getSize() == 1)
                .map(Attribute::getData)
                .map(value -> value instanceof String[] one ? one[0] : value instanceof String text ? text : "")
                .findFirst()
                .orElse("");
    }
}
