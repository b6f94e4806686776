package org.sagaimu.readers.internal.arrays;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sagaimu.readers.internal.table.FormatException;

/** The variables of one file as they are read, within a limit on their memory. */
final class Variables {
    static final long MAX_BYTES = Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 4);
    static final int MAX_DEPTH = 16;
    private static final int MAX_VARIABLES = 100_000;

    private final long fileBytes;
    private final List<Variable> all = new ArrayList<>();
    private final List<String> skipped = new ArrayList<>();
    private double heldBytes;

    Variables(long fileBytes) {
        this.fileBytes = fileBytes;
    }

    static FormatException tooLarge() {
        return new FormatException(
                "it or its arrays take over 1 GB or a quarter of the heap",
                "Save it in several files, or as Parquet or CSV, or save windows as X.npy");
    }

    /** Is called before an array is made, and returns its number of values. */
    int reserve(int[] shape, int valueBytes) throws FormatException {
        double count = Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
        heldBytes += count * valueBytes;
        if (Arrays.stream(shape).anyMatch(size -> size < 0) || heldBytes > (1 << 22) + 4000.0 * fileBytes) {
            throw FormatException.damaged("the sizes of its arrays are out of all proportion to its own");
        } else if (heldBytes > (double) MAX_BYTES) {
            throw tooLarge();
        }
        return (int) count;
    }

    void add(Variable variable) throws FormatException {
        if (all.size() == MAX_VARIABLES) {
            throw new FormatException("it holds over 100,000 arrays", "Save it in several files");
        } else if (variable.size() > 0) {
            all.add(variable.upright());
        }
    }

    /** Adds an array whose shape is known to be that of windows, even of a single one. */
    void addWindows(Variable windows) {
        all.add(windows);
    }

    /** Notes a variable of a kind that is not read. */
    void skip(String name, String kind) {
        skipped.add(name + " (" + kind + ")");
    }

    List<Variable> all() {
        return all;
    }

    List<String> skipped() {
        return skipped;
    }
}
