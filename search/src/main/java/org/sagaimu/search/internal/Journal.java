package org.sagaimu.search.internal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Finished trials, one JSON object a line. A line reaches the disk before the trial counts as finished. */
public final class Journal {
    private static final ObjectMapper JSON = JsonMapper.builder()
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    /** A whole line that is not a trial. A kill cannot cause that, so nothing is mended silently. */
    public static final class DamagedException extends IOException {
        private static final long serialVersionUID = 1L;

        private final int line;

        DamagedException(int line) {
            super("line " + line + " is not a trial");
            this.line = line;
        }

        public int line() {
            return line;
        }
    }

    private static final String BASE = "base";

    private record Line(int base, Trial trial) {}

    private final Path file;
    private final int base;
    private final Map<Integer, Trial> trials = new TreeMap<>();
    private long end;

    /**
     * Reads the trials so far. A last line that was cut short is ignored, and the next trial overwrites it.
     *
     * <p>Trials may build on the winner of an earlier study. A larger budget can change that winner, so each line names
     * it, and the lines of other winners are kept but not read.
     *
     * @param base the number of that winner, or zero for none
     */
    public Journal(Path file, Space space, int base) throws IOException {
        this.file = file;
        this.base = base;
        byte[] bytes = Files.exists(file) ? Files.readAllBytes(file) : new byte[0];
        int line = 0;
        for (int at = 0; at < bytes.length; at++) {
            if (bytes[at] == '\n') {
                line++;
                String text = new String(bytes, (int) end, at - (int) end, StandardCharsets.UTF_8);
                end = at + 1L;
                if (!text.isBlank()) {
                    Line parsed = parse(text, line, space);
                    if (parsed.base == base) {
                        trials.put(parsed.trial.trial(), parsed.trial);
                    }
                }
            }
        }
    }

    private static Line parse(String text, int line, Space space) throws DamagedException {
        try {
            if (!(JSON.readTree(text) instanceof ObjectNode fields)) {
                throw new DamagedException(line);
            }
            int base = fields.path(BASE).asInt();
            Trial trial = JSON.treeToValue(fields.without(BASE), Trial.class);
            if (trial.trial() > 0
                    && trial.settings() != null
                    && trial.position() != null
                    && trial.position().size() == space.width()
                    && !trial.position().contains(null)
                    && (trial.score() == null) != (trial.error() == null)) {
                return new Line(base, trial);
            }
        } catch (JsonProcessingException e) {
            throw new DamagedException(line);
        }
        throw new DamagedException(line);
    }

    /** In order of their numbers, whatever order they finished in. */
    public synchronized List<Trial> trials() {
        return List.copyOf(trials.values());
    }

    synchronized boolean has(int trial) {
        return trials.containsKey(trial);
    }

    synchronized void append(Trial trial) {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            ObjectNode fields = JSON.valueToTree(trial);
            if (base > 0) {
                fields.put(BASE, base);
            }
            ByteBuffer line =
                    ByteBuffer.wrap((JSON.writeValueAsString(fields) + "\n").getBytes(StandardCharsets.UTF_8));
            channel.truncate(end).position(end);
            while (line.hasRemaining()) {
                channel.write(line);
            }
            channel.force(true);
            end = channel.position();
            trials.put(trial.trial(), trial);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
