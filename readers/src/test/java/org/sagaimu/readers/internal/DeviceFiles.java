package org.sagaimu.readers.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes devices' files by their specifications. Each holds (0.5, -0.25, 1) g from 2024-03-05 14:07 on. */
final class DeviceFiles {
    static final long START_S = Instant.parse("2024-03-05T14:07:00Z").getEpochSecond();

    private DeviceFiles() {}

    private static ByteBuffer buffer(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Nominally at 100 Hz. An AX6 also turns at 125 deg/s about x. */
    static void cwa(OutputStream out, boolean ax6, double trueHz, int blocks) throws IOException {
        out.write(buffer(1024)
                .put((byte) 'M')
                .put((byte) 'D')
                .putShort((short) 1020)
                .array());
        int count = ax6 ? 40 : 120;
        for (int number = 0; number < blocks; number++) {
            // The stamp is of the block's last sample.
            double stampS = ((number + 1.0) * count - 1) / trueHz;
            int fraction = (int) (stampS % 1 * 32_768);
            LocalDateTime time = LocalDateTime.ofEpochSecond(START_S + (long) stampS, 0, ZoneOffset.UTC);
            ByteBuffer block = buffer(512)
                    .put((byte) 'A')
                    .put((byte) 'X')
                    .putShort((short) 508)
                    .putShort((short) (0x8000 | fraction))
                    .putInt(0)
                    .putInt(number);
            block.putInt((time.getYear() - 2000) << 26
                    | time.getMonthValue() << 22
                    | time.getDayOfMonth() << 17
                    | time.getHour() << 12
                    | time.getMinute() << 6
                    | time.getSecond());
            block.putShort((short) (ax6 ? 4 << 13 | 4 << 10 : 0))
                    .putInt(0)
                    .put((byte) 0x4A)
                    .put((byte) (ax6 ? 0x62 : 0x30));
            block.putShort((short) (count - 1 - fraction * 100 / 32_768)).putShort((short) count);
            for (int sample = 0; sample < count; sample++) {
                if (ax6) {
                    IntStream.of(8192, 0, 0, 2048, -1024, 4096).forEach(value -> block.putShort((short) value));
                } else {
                    block.putInt(1 << 30 | 128 << 20 | (-32 & 0x3FF) << 10 | 64);
                }
            }
            out.write(sealed(block.array()));
        }
    }

    static byte[] cwa(boolean ax6, double trueHz, int blocks) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try {
            cwa(out, ax6, trueHz, blocks);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toByteArray();
    }

    /** Sets the checksum of each whole block of a .cwa file. */
    static byte[] sealed(byte[] blocks) {
        ByteBuffer bytes = ByteBuffer.wrap(blocks).order(ByteOrder.LITTLE_ENDIAN);
        for (int start = 0; start + 512 <= blocks.length; start += 512) {
            int sum = 0;
            for (int at = start; at < start + 510; at += 2) {
                sum += bytes.getShort(at);
            }
            bytes.putShort(start + 510, (short) -sum);
        }
        return blocks;
    }

    /** Six seconds at 30 Hz and 512 counts a g, in records of the given type or, for -1, in the old format. */
    static Map<String, byte[]> gt3x(int type) {
        // Two samples of y = -128, x = 256 and z = 512.
        byte[] packed = HexFormat.of().parseHex("F80100200".repeat(30));
        String info = "Serial Number: TAS1\r\nSample Rate: 30\r\nStart Date: "
                + (START_S + 62_135_596_800L) * 10_000_000 + "\r\n";
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        if (type >= 0) {
            log.writeBytes(record(0x15, 0, HexFormat.of().parseHex("000037000000400A")));
        }
        for (int second = 0; second < 6; second++) {
            log.writeBytes(
                    type < 0
                            ? packed
                            : record(
                                    type,
                                    second,
                                    type == 0 ? packed : HexFormat.of().parseHex("000180FF0002".repeat(30))));
        }
        Map<String, byte[]> entries = new LinkedHashMap<>();
        entries.put(type < 0 ? "activity.bin" : "log.bin", log.toByteArray());
        entries.put("info.txt", (info + (type < 0 ? "Acceleration Scale: 512.0\r\n" : "")).getBytes(UTF_8));
        return entries;
    }

    /** Six seconds in records of type 27, whose counts of 260, -128 and 512 need the calibration. */
    static Map<String, byte[]> agdc() {
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        IntStream.range(0, 6)
                .forEach(second ->
                        log.writeBytes(record(27, second, HexFormat.of().parseHex("104F80200".repeat(32)))));
        String calibration = """
    {"isCalibrated": false, "calibrationMethod": 2, "offsetX_32": 4, "offsetY_32": 0, "offsetZ_32": 12,
     "sensitivityXX_32": 51200, "sensitivityYY_32": 51200, "sensitivityZZ_32": 50000,
     "sensitivityXY_32": 0, "sensitivityXZ_32": 0, "sensitivityYZ_32": 0}""";
        return new TreeMap<>(Map.of(
                "log.bin",
                log.toByteArray(),
                "calibration.json",
                calibration.getBytes(UTF_8),
                "info.txt",
                "Sample Rate: 32\r\nAcceleration Scale: 1.0\r\n".getBytes(UTF_8)));
    }

    private static byte[] record(int type, int second, byte[] payload) {
        ByteBuffer record = buffer(9 + payload.length)
                .put((byte) 0x1E)
                .put((byte) type)
                .putInt((int) START_S + second)
                .putShort((short) payload.length)
                .put(payload);
        int sum = 0;
        for (byte value : record.array()) {
            sum ^= value;
        }
        return record.put((byte) ~sum).array();
    }

    /** Three pages of three seconds. */
    static String geneactiv() {
        return "Device Identity\r\nMeasurement Frequency:100 Hz\r\nx gain:25000\r\nx offset:300\r\ny gain:26000\r\ny offset:100\r\nz gain:25600\r\nz offset:-100\r\n"
                + IntStream.range(0, 3)
                        .mapToObj(page -> "Recorded Data\r\nPage Time:2024-03-05 14:07:0" + 3 * page
                                + ":000\r\nMeasurement Frequency:100.0\r\n" + "080FC00FF000".repeat(300) + "\r\n")
                        .collect(Collectors.joining());
    }

    static String empatica() {
        return (START_S + ".000000, ").repeat(2) + START_S + ".000000\n32.000000, 32.000000, 32.000000\n"
                + "32,-16,64\n".repeat(96);
    }

    /** Three seconds at 50 Hz, turning at 125 deg/s about x. */
    static String movesense() {
        Function<String, String> packets = array -> IntStream.range(0, 30)
                .mapToObj(i -> "{" + array + ",\"Timestamp\":" + (START_S * 1000 + 100 * i) + "}")
                .collect(Collectors.joining(","));
        return "{\"Meas\":{\"Acc\":["
                + packets.apply("\"ArrayAcc\":["
                        + String.join(",", Collections.nCopies(5, "{\"x\":4.903325,\"y\":-2.4516625,\"z\":9.80665}"))
                        + "]")
                + "],\"Gyro\":["
                + packets.apply("\"ArrayGyro\":["
                        + String.join(",", Collections.nCopies(5, "{\"x\":125,\"y\":0,\"z\":0}")) + "]")
                + "]}}";
    }

    /** Two seconds at 50 Hz, which the format does not date. */
    static String edgeImpulse() {
        return "{\"protected\":{},\"payload\":{\"interval_ms\":20,\"sensors\":[{\"name\":\"accX\",\"units\":\"N/A\"},{\"name\":\"accY\",\"units\":\"N/A\"},{\"name\":\"accZ\",\"units\":\"N/A\"}],\"values\":["
                + String.join(",", Collections.nCopies(100, "[500,-250,1000]")) + "]}}";
    }
}
