package org.sagaimu.readers.internal.table;

import com.fasterxml.jackson.core.JacksonException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.IoFailures;
import org.sagaimu.core.internal.Warnings;
import org.sagaimu.data.BadInputException;

/** The visible files of a folder or a zip, or a single file, in the order of their names. */
public final class Source implements AutoCloseable {
    private static final Pattern HIDDEN = Pattern.compile("(^|/)(\\.|__MACOSX/)");

    private static final long MAX_UNPACKED_BYTES = 1L << 40;

    private final Path path;
    private final Warnings warnings = new Warnings();
    private final TreeMap<String, SourceFile> files = new TreeMap<>();
    /** The files of a folder that have been opened, by name. */
    private final Map<String, Path> opened = new ConcurrentHashMap<>();

    private @Nullable ZipFile zip;

    private Source(Path path) {
        this.path = path;
    }

    public static Source open(Path path) {
        if (!Files.exists(path)) {
            throw new BadInputException(path.toString(), "there is no such file or folder", "Check the path");
        }
        Source source = new Source(path);
        try {
            source.list();
        } catch (ZipException e) {
            throw badZip(path.toString(), String.valueOf(e.getMessage()));
        } catch (UncheckedIOException e) {
            throw unreadable(path.toString(), e.getCause());
        } catch (IOException e) {
            throw unreadable(path.toString(), e);
        }
        return source;
    }

    private static BadInputException badZip(String place, String reason) {
        if (reason.contains("compression method")) {
            return new BadInputException(
                    place,
                    "it is packed with "
                            + (reason.contains("method: 9)")
                                    ? "Deflate64, as Windows packs large files"
                                    : "a method other than Deflate")
                            + ", which is not read",
                    "Unpack it, with unzip or 7z x, and give the folder");
        } else if (reason.contains("encrypted")) {
            return new BadInputException(place, "it is an encrypted zip", "Unpack it, and give the folder");
        }
        return new BadInputException(place, "it is not a whole zip file (" + reason + ")", "Download or pack it again");
    }

    /** The refusal of a file that could not be read. */
    public static BadInputException unreadable(String place, @Nullable IOException failure) {
        if (failure instanceof FormatException fault) {
            return fault.at(place);
        } else if (failure instanceof JacksonException json) {
            return Json.refusal(place, json);
        }
        String reason = failure == null ? "" : " (" + IoFailures.reason(failure) + ")";
        return new BadInputException(
                place, "it cannot be read" + reason, "Check that it is whole and that you may read it");
    }

    private void list() throws IOException {
        if (Files.isDirectory(path)) {
            try (Stream<Path> walk = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
                walk.filter(Files::isRegularFile).forEach(file -> {
                    String name = path.relativize(file).toString();
                    add(name, size(file), () -> {
                        opened.put(withoutGzip(normal(name)), file);
                        return Files.newInputStream(file);
                    });
                });
            }
        } else if (path.toString().toLowerCase(Locale.ROOT).endsWith(".zip")) {
            ZipFile archive = openZip();
            zip = archive;
            if (archive.stream().mapToDouble(ZipEntry::getSize).sum() > (double) MAX_UNPACKED_BYTES) {
                throw new ZipException("it claims to unpack to over a terabyte");
            }
            archive.stream()
                    .filter(entry -> !entry.isDirectory())
                    .forEach(entry -> add(
                            entry.getName(),
                            entry.getCompressedSize(),
                            () -> new Unpacking(
                                    () -> checked(archive, entry), Math.min(entry.getCompressedSize(), size(path)))));
        } else {
            put(
                    normal(String.valueOf(path.getFileName())),
                    path.toString(),
                    size(path),
                    () -> Files.newInputStream(path));
        }
    }

    /** Windows writes names in an old code page. */
    private ZipFile openZip() throws IOException {
        try {
            return new ZipFile(path.toFile());
        } catch (ZipException notUtf8) {
            return new ZipFile(path.toFile(), Charset.forName("IBM437"));
        }
    }

    private static long size(Path file) {
        return file.toFile().length();
    }

    private void add(String rawName, long bytes, SourceFile.Opener opener) {
        String name = normal(rawName);
        if (!HIDDEN.matcher(name).find()) {
            put(name, path + "/" + name, bytes, opener);
        }
    }

    /** A gzipped file goes by the name of its content. */
    private void put(String name, String place, long bytes, SourceFile.Opener opener) {
        String plain = withoutGzip(name);
        SourceFile.Opener reader = plain.equals(name)
                ? opener
                : () -> new Unpacking(() -> new GZIPInputStream(opener.open(), 1 << 16), bytes);
        if (files.put(plain, new SourceFile(plain, place, reader, warnings)) != null) {
            throw new BadInputException(place, "the dataset holds " + plain + " twice", "Remove one of them");
        }
    }

    private static String withoutGzip(String name) {
        return name.regionMatches(true, name.length() - 3, ".gz", 0, 3) ? name.substring(0, name.length() - 3) : name;
    }

    /** The warnings of everything that is read from this source. */
    public Warnings warnings() {
        return warnings;
    }

    /** {@link ZipFile} does not compare checksums itself, so damage could pass as other numbers. */
    private static InputStream checked(ZipFile archive, ZipEntry entry) throws IOException {
        return new CheckedInputStream(archive.getInputStream(entry), new CRC32()) {
            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                int count = super.read(buffer, offset, length);
                if (count < 0 && getChecksum().getValue() != entry.getCrc()) {
                    throw new ZipException("its checksum in the zip is wrong");
                }
                return count;
            }
        };
    }

    /** One spelling for a path, whichever system wrote it: forward slashes, composed accents, no dot steps. */
    private static String normal(String name) {
        List<String> steps = new ArrayList<>();
        for (String step : Normalizer.normalize(name, Normalizer.Form.NFC).split("[/\\\\]", -1)) {
            if (step.equals("..")
                    && !steps.isEmpty()
                    && !steps.get(steps.size() - 1).equals("..")) {
                steps.remove(steps.size() - 1);
            } else if (!step.isEmpty() && !step.equals(".")) {
                steps.add(step);
            }
        }
        return String.join("/", steps);
    }

    public String place() {
        return path.toString();
    }

    /** Whether the user named one file, which is then read whatever it is called. */
    public boolean isSingleFile() {
        return zip == null && !Files.isDirectory(path);
    }

    /** Notes that a file, which may have been opened to see what it is, is no part of the data. */
    public void unused(SourceFile file) {
        opened.remove(file.name());
    }

    /** The files on disk that the data was read from. */
    public Set<Path> usedFiles() {
        return Files.isDirectory(path) ? Set.copyOf(opened.values()) : Set.of(path);
    }

    public List<SourceFile> files() {
        return List.copyOf(files.values());
    }

    /** The file at a path relative to another, or the files of the folder there. Nothing outside can be reached. */
    public List<SourceFile> beside(SourceFile file, String relativePath) {
        String name = nameBeside(file, relativePath);
        SourceFile found = files.get(name);
        return found != null
                ? List.of(found)
                : List.copyOf(files.subMap(name + "/", name + "0").values());
    }

    public static String nameBeside(SourceFile file, String relativePath) {
        return withoutGzip(normal(file.name() + "/../" + relativePath));
    }

    public Optional<SourceFile> file(String name) {
        return Optional.ofNullable(files.get(name));
    }

    @Override
    public void close() {
        try {
            if (zip != null) {
                zip.close();
            }
        } catch (IOException e) {
            throw unreadable(place(), e);
        }
    }
}
