package org.sagaimu.cluster.internal;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.sagaimu.core.internal.WholeFiles;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.SourceFile;

/** Hands the driver's files to Spark, which copies each to an executor once. */
final class Shipping implements AutoCloseable {
    private final JavaSparkContext context;
    private final Map<Path, Path> copies = new HashMap<>();

    Shipping(JavaSparkContext context) {
        this.context = context;
    }

    JavaSparkContext context() {
        return context;
    }

    /** The name by which executors find the file, or the folder as a zip. Empty for no file. */
    synchronized String ship(String path) {
        return path.isEmpty()
                ? ""
                : String.valueOf(copies.computeIfAbsent(Path.of(path).toAbsolutePath(), this::add)
                        .getFileName());
    }

    private Path add(Path original) {
        boolean folder = Files.isDirectory(original);
        // A table's name may say which sensor it holds, and its ending how it is packed.
        String ending =
                folder ? ".zip" : "-" + String.valueOf(original.getFileName()).replaceAll("[^\\w.-]", "_");
        try {
            Path copy = Files.createTempFile("saga-", ending);
            if (folder) {
                zip(original, copy);
            } else {
                Files.copy(original, copy, StandardCopyOption.REPLACE_EXISTING);
            }
            context.addFile(copy.toUri().toString());
            return copy;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void zip(Path folder, Path into) throws IOException {
        try (Source source = Source.open(folder);
                ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(into)))) {
            zip.setLevel(1);
            for (SourceFile file : source.files()) {
                zip.putNextEntry(new ZipEntry(file.name()));
                file.copyTo(zip);
            }
        }
    }

    @Override
    public synchronized void close() {
        context.close();
        copies.values().forEach(WholeFiles::delete);
    }
}
