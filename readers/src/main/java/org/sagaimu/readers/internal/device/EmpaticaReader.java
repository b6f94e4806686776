package org.sagaimu.readers.internal.device;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.sagaimu.readers.internal.table.Dates;
import org.sagaimu.readers.internal.table.FormatException;
import org.sagaimu.readers.internal.table.Lines;
import org.sagaimu.readers.internal.table.Table;
import org.sagaimu.spi.Reader;

/** The accelerometer of an Empatica E4: a row of start times, a row of rates, then rows of counts of 1/64 g. */
public final class EmpaticaReader implements Reader {
    private static final double COUNTS_PER_G = 64;
    private static final int AXES = 3;

    private record Start(double timeS, double rateHz) {}

    @Override
    public String name() {
        return "empatica";
    }

    @Override
    public boolean recognises(Source source) throws IOException {
        if (!Sources.hasExtension(source, ".csv")) {
            return false;
        }
        try (Lines lines =
                new Lines(new ByteArrayInputStream(Sources.start(source, 512).getBytes(ISO_8859_1)))) {
            return start(lines).isPresent();
        } catch (CharacterCodingException notText) {
            return false;
        }
    }

    private static Optional<Start> start(Lines lines) throws IOException {
        String time = repeatedCell(lines);
        double timeS = Double.isNaN(Sources.number(time)) ? new Dates().seconds(time) : Sources.number(time);
        double rateHz = timeS > 1e9 ? Sources.number(repeatedCell(lines)) : Double.NaN;
        return rateHz >= 1 && rateHz <= 1000 ? Optional.of(new Start(timeS, rateHz)) : Optional.empty();
    }

    /** The cell that the next row has once for each axis; empty if it has others. */
    private static String repeatedCell(Lines lines) throws IOException {
        List<String> cells = row(lines);
        return cells.size() == AXES && Set.copyOf(cells).size() == 1 ? cells.get(0) : "";
    }

    /** The cells of the next row that has any; none at the end. */
    private static List<String> row(Lines lines) throws IOException {
        for (String line = lines.next(); line != null; line = lines.next()) {
            if (line.chars().anyMatch(Character::isLetterOrDigit)) {
                return Table.splitAnyhow(line);
            }
        }
        return List.of();
    }

    @Override
    public void read(Source source, Sink sink) throws IOException {
        try (InputStream in = source.open();
                Lines lines = new Lines(in)) {
            Start start = start(lines)
                    .orElseThrow(() -> new FormatException(
                            "it does not start with a row of start times and a row of rates",
                            "Give the ACC.csv of an Empatica session"));
            sink.begin(Set.of(Sensor.ACCELEROMETER), Map.of());
            long sample = 0;
            for (List<String> cells = row(lines); !cells.isEmpty(); cells = row(lines)) {
                double[] g = {Double.NaN, Double.NaN, Double.NaN};
                // A row that is cut short still takes its turn.
                for (int axis = 0; cells.size() == AXES && axis < AXES; axis++) {
                    g[axis] = Sources.number(cells.get(axis)) / COUNTS_PER_G;
                    if (Double.isNaN(g[axis]) && !cells.get(axis).matches("(?i)|na|nan")) {
                        throw new FormatException(
                                "line " + lines.number() + " is not three numbers", "Correct or remove the line");
                    }
                }
                sink.sample(Sensor.ACCELEROMETER, start.timeS + sample++ / start.rateHz, g[0], g[1], g[2]);
            }
        }
    }
}
