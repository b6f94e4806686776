package org.sagaimu.readers.internal.arrays;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sagaimu.readers.internal.table.Decoder;
import org.sagaimu.readers.internal.table.FormatException;

/** The {@code .ts} format of sktime and aeon: a line for each series, with its channels and its class between colons. */
final class SktimeFile {
    private SktimeFile() {}

    static void read(byte[] bytes, Variables into) throws IOException {
        List<double[][]> series = new ArrayList<>();
        List<String> classes = new ArrayList<>();
        boolean labelled = false;
        boolean inData = false;
        try (BufferedReader lines = new BufferedReader(new Decoder(new ByteArrayInputStream(bytes), () -> {}))) {
            int number = 0;
            for (String read; (read = lines.readLine()) != null; ) {
                String line = read.strip();
                number++;
                if (!inData) {
                    if (line.matches("(?i)@timeStamps\\s+true.*")) {
                        throw new FormatException(
                                "it is an sktime file with time stamps, which is not read",
                                "Save it without them, and give --rate-hz");
                    }
                    labelled |= line.matches("(?i)@(class|target)Label\\s+true.*");
                    inData = line.matches("(?i)@data\\W*");
                } else if (!line.isEmpty() && !line.startsWith("#")) {
                    List<String> parts = new ArrayList<>(List.of(line.split(":", -1)));
                    if (labelled) {
                        classes.add(Normalizer.normalize(
                                parts.remove(parts.size() - 1).strip(), Normalizer.Form.NFC));
                    }
                    series.add(channels(parts, number, series.isEmpty() ? parts.size() : series.get(0).length));
                }
            }
        }
        if (series.isEmpty()) {
            throw FormatException.damaged("it has no series after a line @data");
        }
        into.addWindows(padded(series, into));
        into.add(Variable.of("", "class", classes.toArray(String[]::new)));
    }

    private static double[][] channels(List<String> parts, int line, int expected) throws FormatException {
        try {
            double[][] channels = parts.stream()
                    .map(part -> Arrays.stream(part.split(",", -1))
                            .map(String::strip)
                            .mapToDouble(cell -> cell.equals("?") ? Double.NaN : Double.parseDouble(cell))
                            .toArray())
                    .toArray(double[][]::new);
            if (channels.length == expected && expected > 0) {
                return channels;
            }
        } catch (NumberFormatException e) {
            throw new FormatException(
                    "line " + line + " has a value that is not a number", "Correct or remove the line");
        }
        throw new FormatException(
                "line " + line + " lacks a channel or its class, or has one too many", "Correct or remove the line");
    }

    /** As {@code [series][channel][time]}, with NaN after the end of a shorter series. */
    private static Variable padded(List<double[][]> series, Variables into) throws FormatException {
        int length = series.stream()
                .flatMap(Arrays::stream)
                .mapToInt(channel -> channel.length)
                .max()
                .orElse(0);
        int[] shape = {series.size(), series.get(0).length, length};
        double[] values = new double[into.reserve(shape, Double.BYTES)];
        Arrays.fill(values, Double.NaN);
        int at = 0;
        for (double[] channel : series.stream().flatMap(Arrays::stream).toList()) {
            System.arraycopy(channel, 0, values, at++ * length, channel.length);
        }
        return Variable.of("", "series", shape, values);
    }
}
