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
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.Sha256;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.clip.PairedFile;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.SourceFile;

/** Finds the file that goes with each window. */
public final class Pairs {
    /** A grid asks for a fingerprint several times a run, and each would read every clip. */
    private static final Map<Dataset, Map<PairedFile, String>> FINGERPRINTS = new WeakHashMap<>();

    private Pairs() {}

    /** Calls {@code reader} once for each recording, with its file and those of the windows that lie in it. */
    static void read(Dataset data, int[] windows, PairedFile column, BiConsumer<SourceFile, int[]> reader) {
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
                                    + (column == PairedFile.VIDEO ? "embeddings" : "clips"));
                }
                String file = column.path(data, own.get(0));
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
        read(data, new int[] {window}, PairedFile.VIDEO, (file, own) -> file.copyTo(out));
    }

    /** Of the files in one column, and where their clocks start. */
    public static synchronized String fingerprint(Dataset data, PairedFile column) {
        return FINGERPRINTS
                .computeIfAbsent(data, absent -> new EnumMap<>(PairedFile.class))
                .computeIfAbsent(column, absent -> hash(data, column));
    }

    private static String hash(Dataset data, PairedFile column) {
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
