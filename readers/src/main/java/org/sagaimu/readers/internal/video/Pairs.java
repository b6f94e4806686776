package org.sagaimu.readers.internal.video;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.WeakHashMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.Sha256;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Companions;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.SourceFile;

/** Finds the file that goes with each window. */
public final class Pairs {
    /** The manifest's two columns. */
    public enum Column {
        VIDEO(Companions::video),
        EMBEDDING(Companions::embedding);

        @SuppressWarnings("ImmutableEnumChecker") // A method reference.
        private final Function<Companions, String> file;

        Column(Function<Companions, String> file) {
            this.file = file;
        }

        public boolean pairs(Dataset data, int window) {
            return !file.apply(data.companions(window)).isEmpty();
        }
    }

    /** A grid asks for a fingerprint several times a run, and each would read every clip. */
    private static final Map<Dataset, Map<Column, String>> FINGERPRINTS = new WeakHashMap<>();

    private Pairs() {}

    /** Calls {@code reader} once for each recording, with its file and those of the windows that lie in it. */
    static void read(Dataset data, int[] windows, Column column, BiConsumer<SourceFile, int[]> reader) {
        String name = column.name().toLowerCase(Locale.ROOT);
        if (data.path().toString().isEmpty()) {
            throw new BadInputException(
                    "the datasets",
                    "pairs with video are read from one dataset",
                    "Pretrain on one, with a manifest that lists all recordings");
        }
        try (Source source = Source.open(data.path())) {
            for (List<Integer> own : Arrays.stream(windows)
                    .boxed()
                    .collect(Collectors.groupingBy(data::recording, TreeMap::new, Collectors.toList()))
                    .values()) {
                String place = data.recordingName(own.get(0));
                if (!column.pairs(data, own.get(0))) {
                    throw new BadInputException(
                            place,
                            "the manifest pairs it with no " + name,
                            "Fill in the column " + name + " of manifest.csv, or add --set video.source="
                                    + (column == Column.VIDEO ? "embeddings" : "clips"));
                }
                String file = column.file.apply(data.companions(own.get(0)));
                reader.accept(
                        source.file(file)
                                .orElseThrow(() -> new BadInputException(
                                        place,
                                        "the dataset lacks its " + name + ", " + file,
                                        "Give a path inside the dataset, relative to the manifest")),
                        own.stream().mapToInt(Integer::intValue).toArray());
            }
        }
    }

    /** Copies the file of the clip that goes with a window. */
    public static void copyClip(Dataset data, int window, OutputStream out) {
        read(data, new int[] {window}, Column.VIDEO, (file, own) -> file.copyTo(out));
    }

    /** Refuses a window without its file, and decodes nothing. */
    public static void require(Dataset data, int[] windows, Column column) {
        read(data, windows, column, (file, own) -> {});
    }

    /** Of the files in one column, and where their clocks start. */
    public static synchronized String fingerprint(Dataset data, Column column) {
        return FINGERPRINTS
                .computeIfAbsent(data, absent -> new EnumMap<>(Column.class))
                .computeIfAbsent(column, absent -> hash(data, column));
    }

    private static String hash(Dataset data, Column column) {
        MessageDigest digest = Sha256.digest();
        read(
                data,
                IntStream.range(0, data.size())
                        .filter(window -> column.pairs(data, window))
                        .toArray(),
                column,
                (file, own) -> {
                    digest.update((own[0] + " "
                                    + (data.startS(own[0])
                                            - data.companions(own[0]).startS()))
                            .getBytes(UTF_8));
                    file.copyTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
                });
        return HexFormat.of().formatHex(digest.digest());
    }
}
