package org.sagaimu.readers.internal.device;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.readers.internal.table.FormatException;
import org.sagaimu.readers.internal.table.Json;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.ZipStream;
import org.sagaimu.spi.Reader;

/**
 * ActiGraph {@code .gt3x} files, as actigraph/GT3X-File-Format and actigraph/NHANES-GT3X-File-Format specify them: a
 * zip of {@code info.txt} and either {@code log.bin} or, from older devices, {@code activity.bin}. An {@code .agdc} file is the same.
 */
public final class Gt3xReader implements Reader {
    private static final int MAX_INFO_BYTES = 1 << 16;
    private static final double DOTNET_TICKS_AT_1970 = 621_355_968e9;

    private static final int SEPARATOR = 0x1E;
    private static final int HEADER_BYTES = 8;
    private static final int LONGEST_RECORD = HEADER_BYTES + 0xFFFF + 1;
    private static final int ACTIVITY = 0x00;
    private static final int PARAMETERS = 0x15;
    private static final int SENSOR_DATA = 0x19;
    private static final int ACTIVITY2 = 0x1A;
    private static final int ACTIVITY3 = 0x1B;
    /** Address space 0, identifier 55. */
    private static final int ACCEL_SCALE = 55 << 16;

    /** Each false start of a record costs a checksum, so a file of them must not be searched to its end. */
    private static final int MAX_FALSE_STARTS = 10_000;

    @Override
    public String name() {
        return "gt3x";
    }

    @Override
    public boolean recognises(Source source) {
        return Sources.hasExtension(source, ".gt3x") || Sources.hasExtension(source, ".agdc");
    }

    @Override
    public void read(Source source, Sink sink) throws IOException {
        Map<String, String> info = new HashMap<>();
        JsonNode calibration = readMetadata(source, info);
        Log log = new Log(sink, info, calibration);
        try (ZipStream zip = new ZipStream(source.open())) {
            for (String name = zip.nextName(); name != null; name = zip.nextName()) {
                if (name.equals("log.bin")) {
                    log.read(new BufferedInputStream(zip, 2 * LONGEST_RECORD));
                    return;
                } else if (name.equals("activity.bin")) {
                    double startS = (Sources.number(info.get("Start Date")) - DOTNET_TICKS_AT_1970) / 1e7;
                    log.readContinuous(zip, Double.isNaN(startS) ? 0 : startS);
                    return;
                }
            }
        }
        throw new FormatException(
                "it holds neither log.bin nor activity.bin", "Export the raw data as CSV from ActiLife");
    }

    /** Fills in the fields of info.txt, and returns calibration.json. */
    private static JsonNode readMetadata(Source source, Map<String, String> info) throws IOException {
        JsonNode calibration = MissingNode.getInstance();
        try (ZipStream zip = new ZipStream(source.open())) {
            for (String name = zip.nextName(); name != null; name = zip.nextName()) {
                if (name.equals("info.txt")) {
                    new String(zip.readNBytes(MAX_INFO_BYTES), UTF_8)
                            .lines()
                            .map(line -> line.split(":", 2))
                            .filter(pair -> pair.length == 2)
                            .forEach(pair -> info.put(pair[0].strip(), pair[1].strip()));
                } else if (name.equals("calibration.json")) {
                    calibration = Json.tree(new ByteArrayInputStream(zip.readNBytes(MAX_INFO_BYTES)));
                }
            }
            // Each record of log.bin has a checksum of its own.
            if (!Collections.disjoint(zip.damaged(), List.of("info.txt", "calibration.json", "activity.bin"))) {
                throw FormatException.damaged("a checksum in it is wrong");
            }
        }
        return calibration;
    }

    /** Decodes the samples of one file. */
    private static final class Log {
        private final Sink sink;
        private final double rateHz;
        private final ByteBuffer record = ByteBuffer.allocate(LONGEST_RECORD).order(ByteOrder.LITTLE_ENDIAN);
        /** Firmware 1.6.0 of the wGT3X-BT turns the axes by a right angle about z. */
        private final boolean rotated;

        private final @Nullable Gt3xCalibration calibration;
        private double countsPerG;
        private boolean begun;

        Log(Sink sink, Map<String, String> info, JsonNode calibrationJson) throws FormatException {
            this.sink = sink;
            rateHz = Sources.number(info.get("Sample Rate"));
            if (!(rateHz >= 1 && rateHz <= 10_000)) {
                throw FormatException.damaged("it has no info.txt that gives a sample rate");
            }
            String serial = info.getOrDefault("Serial Number", "");
            double scale = Sources.number(info.get("Acceleration Scale"));
            countsPerG = scale > 0 ? scale : serial.matches("(NEO|CLE|MRA).*") ? 341 : 256;
            rotated = serial.startsWith("MOS")
                    && info.getOrDefault("Firmware", "").equals("1.6.0");
            boolean calibrated = calibrationJson.path("isCalibrated").asBoolean(true);
            calibration = calibrated
                    ? null
                    : Gt3xCalibration.of(calibrationJson, rateHz).orElse(null);
            if (!calibrated && calibration == null) {
                sink.warn(
                        "its samples are not calibrated, and its calibration.json is of a kind that is not applied; ActiLife's raw CSV export applies it");
            }
        }

        /** The old format: packed samples with no times, in which two samples fill nine bytes. */
        void readContinuous(InputStream in, double startS) throws IOException {
            long before = 0;
            for (int size; (size = in.readNBytes(record.array(), HEADER_BYTES, 9 * 1024)) > 0; before += 2 * 1024) {
                packed(size, startS + before / rateHz, 1);
            }
        }

        /** The new format: records of one second each. After damage, it searches for the next intact record. */
        void read(BufferedInputStream in) throws IOException {
            long damaged = 0;
            int falseStarts = 0;
            boolean searching = false;
            boolean hasImu = false;
            for (int first; (first = in.read()) >= 0; ) {
                int size = first == SEPARATOR ? payload(in) : -1;
                if (size >= 0) {
                    searching = false;
                    falseStarts = 0;
                    hasImu |= record.get(1) == SENSOR_DATA;
                    decode(size);
                } else if (first != 0 && !searching) {
                    searching = true;
                    damaged++;
                } else if (first == SEPARATOR && ++falseStarts > MAX_FALSE_STARTS) {
                    sink.warn("the rest of it is damaged, and is not read");
                    break;
                }
            }
            Sources.warnOfDamage(sink, damaged);
            if (hasImu) {
                sink.warn("only the primary accelerometer is read; ActiLife exports the IMU's gyroscope as CSV");
            }
        }

        /** Reads the record after a separator and returns its payload's size, or returns -1 and consumes nothing. */
        private int payload(BufferedInputStream in) throws IOException {
            byte[] bytes = record.array();
            in.mark(LONGEST_RECORD);
            if (in.readNBytes(bytes, 1, HEADER_BYTES - 1) == HEADER_BYTES - 1) {
                int size = record.getChar(6);
                if (in.readNBytes(bytes, HEADER_BYTES, size + 1) == size + 1) {
                    int checksum = SEPARATOR;
                    for (int at = 1; at <= HEADER_BYTES + size; at++) {
                        checksum ^= bytes[at];
                    }
                    // One byte of checksum lets some noise through, but no record holds over a second of samples.
                    if ((byte) checksum == -1
                            && (size <= 6 * rateHz
                                    || (bytes[1] != ACTIVITY && bytes[1] != ACTIVITY2 && bytes[1] != ACTIVITY3))) {
                        return size;
                    }
                }
            }
            in.reset();
            return -1;
        }

        private void decode(int size) {
            double startS = (double) Integer.toUnsignedLong(record.getInt(2));
            int end = HEADER_BYTES + size;
            if (record.get(1) == ACTIVITY || record.get(1) == ACTIVITY3) {
                packed(size, startS, record.get(1) == ACTIVITY ? 1 : 0);
            } else if (record.get(1) == ACTIVITY2) {
                for (int at = HEADER_BYTES, sample = 0; at + 6 <= end; at += 6, sample++) {
                    emit(
                            startS + sample / rateHz,
                            record.getShort(at),
                            record.getShort(at + 2),
                            record.getShort(at + 4));
                }
            } else if (record.get(1) == PARAMETERS) {
                for (int at = HEADER_BYTES; at + 8 <= end; at += 8) {
                    // A signed 24-bit fraction under a signed 8-bit exponent.
                    int code = record.getInt(at + 4);
                    double value = Math.scalb((double) ((code << 8) >> 8), (code >> 24) - 23);
                    countsPerG = record.getInt(at) == ACCEL_SCALE && value > 0 ? value : countsPerG;
                }
            }
        }

        /** Signed 12-bit values, most significant bit first, with x at the place {@code x} among the first two. */
        private void packed(int size, double startS, int x) {
            for (int sample = 0; sample < 2 * size / 9; sample++) {
                emit(
                        startS + sample / rateHz,
                        twelveBits(3 * sample + x),
                        twelveBits(3 * sample + 1 - x),
                        twelveBits(3 * sample + 2));
            }
        }

        private int twelveBits(int index) {
            int word = Short.reverseBytes(record.getShort(HEADER_BYTES + 3 * index / 2));
            return index % 2 == 0 ? word >> 4 : (word << 20) >> 20;
        }

        private void emit(double timeS, int x, int y, int z) {
            if (!begun) {
                begun = true;
                sink.begin(Set.of(Sensor.ACCELEROMETER), Map.of());
            }
            double gx = calibration == null ? x / countsPerG : calibration.g(0, x, y, z);
            double gy = calibration == null ? y / countsPerG : calibration.g(1, x, y, z);
            double gz = calibration == null ? z / countsPerG : calibration.g(2, x, y, z);
            sink.sample(Sensor.ACCELEROMETER, timeS, rotated ? gy : gx, rotated ? -gx : gy, gz);
        }
    }
}
