package org.sagaimu.readers.internal.device;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sagaimu.readers.internal.table.FormatException;
import org.sagaimu.spi.Reader;

/**
 * Axivity AX3 and AX6 {@code .cwa} files, as {@code Docs/ax3/cwa.h} of openmovementproject/openmovement specifies them:
 * a header, then blocks of 512 bytes. The sensor's true rate differs from the nominal one by up to a few percent, so
 * the samples are timed by the real-time clock that each block quotes.
 */
public final class CwaReader implements Reader {
    private static final int BLOCK_BYTES = 512;
    private static final int FIRST_SAMPLE = 30;
    private static final int SAMPLE_BYTES = 480;

    @Override
    public String name() {
        return "cwa";
    }

    @Override
    public boolean recognises(Source source) {
        return Sources.hasExtension(source, ".cwa");
    }

    @Override
    public void read(Source source, Sink sink) throws IOException {
        try (InputStream in = new BufferedInputStream(source.open(), 1 << 16)) {
            byte[] header = in.readNBytes(2 * BLOCK_BYTES);
            if (header.length < 2 * BLOCK_BYTES || header[0] != 'M' || header[1] != 'D') {
                throw FormatException.damaged("it does not start with the header of an Axivity file");
            }
            byte[] bytes = new byte[BLOCK_BYTES];
            Block block = new Block(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN));
            SampleClock clock = new SampleClock();
            int axes = 0;
            long damaged = 0;
            for (int size; (size = in.readNBytes(bytes, 0, BLOCK_BYTES)) > 0; ) {
                if (size < BLOCK_BYTES || !block.isIntact() || (axes > 0 && block.axes() != axes)) {
                    damaged++;
                } else if (block.count() > 0) {
                    if (axes == 0) {
                        axes = block.axes();
                        sink.begin(Set.copyOf(block.sensors()), Map.of());
                    }
                    clock.advance(block);
                    block.emit(clock.startS, clock.endS, sink);
                }
            }
            Sources.warnOfDamage(sink, damaged);
        }
    }

    /** The fields of a data block. */
    private record Block(ByteBuffer bytes) {
        boolean isIntact() {
            int sum = 0;
            for (int at = 0; at < BLOCK_BYTES; at += Short.BYTES) {
                sum += bytes.getShort(at);
            }
            int format = bytes.get(25) & 0xFF;
            return (short) sum == 0
                    && bytes.get(0) == 'A'
                    && bytes.get(1) == 'X'
                    && (format == 0x30 || format == 0x32 || format == 0x62 || format == 0x92)
                    && count() * sampleBytes() <= SAMPLE_BYTES
                    && !Double.isNaN(stampS());
        }

        int axes() {
            return (bytes.get(25) & 0xFF) >> 4;
        }

        /** In the order in which a sample holds them. */
        List<Sensor> sensors() {
            return axes() == 3
                    ? List.of(Sensor.ACCELEROMETER)
                    : List.of(Sensor.GYROSCOPE, Sensor.ACCELEROMETER, Sensor.MAGNETOMETER)
                            .subList(0, axes() / 3);
        }

        boolean isPacked() {
            return (bytes.get(25) & 0x0F) == 0;
        }

        int sampleBytes() {
            return isPacked() ? Integer.BYTES : Short.BYTES * axes();
        }

        int count() {
            return bytes.getChar(28);
        }

        int sequence() {
            return bytes.getInt(10);
        }

        double nominalHz() {
            return 3200.0 / (1 << (15 - (bytes.get(24) & 0x0F)));
        }

        double fractionS() {
            return bytes.getShort(4) < 0 ? (bytes.getShort(4) & 0x7FFF) / 32_768.0 : 0;
        }

        /** The time of the sample {@link #stampedSample}; NaN if it is no date. */
        double stampS() {
            int stamp = bytes.getInt(14);
            try {
                LocalDateTime time = LocalDateTime.of(
                        2000 + (stamp >>> 26),
                        (stamp >> 22) & 15,
                        (stamp >> 17) & 31,
                        (stamp >> 12) & 31,
                        (stamp >> 6) & 63,
                        stamp & 63);
                return (double) time.toEpochSecond(ZoneOffset.UTC) + fractionS();
            } catch (DateTimeException noSuchDate) {
                return Double.NaN;
            }
        }

        /** The device moves the index back to the whole second at the nominal rate, which is undone here. */
        int stampedSample() {
            return bytes.getShort(26) + (int) (fractionS() * nominalHz());
        }

        /** Takes the times of this block's first sample and of the next block's. */
        void emit(double startS, double endS, Sink sink) {
            List<Sensor> sensors = sensors();
            int scales = bytes.getChar(18);
            double gPerCount = 1.0 / (256 << (scales >> 13));
            double radiansPerCount = Math.toRadians(8000.0 / (1 << ((scales >> 10) & 7))) / 32_768;
            for (int sample = 0; sample < count(); sample++) {
                double timeS = startS + (endS - startS) * sample / count();
                int at = FIRST_SAMPLE + sample * sampleBytes();
                if (isPacked()) {
                    // Three signed 10-bit values under a 2-bit exponent.
                    int word = bytes.getInt(at);
                    double scale = (1 << (word >>> 30)) / 256.0;
                    sink.sample(
                            Sensor.ACCELEROMETER,
                            timeS,
                            ((word << 22) >> 22) * scale,
                            ((word << 12) >> 22) * scale,
                            ((word << 2) >> 22) * scale);
                    continue;
                }
                for (Sensor sensor : sensors) {
                    double scale = sensor == Sensor.GYROSCOPE ? radiansPerCount : gPerCount;
                    sink.sample(
                            sensor,
                            timeS,
                            bytes.getShort(at) * scale,
                            bytes.getShort(at + 2) * scale,
                            bytes.getShort(at + 4) * scale);
                    at += 3 * Short.BYTES;
                }
            }
        }
    }

    /** Times each block from its stamp and from the rate that has been measured since the last break. */
    private static final class SampleClock {
        /** A block that starts further than this from the end of the one before does not continue it. */
        private static final double BREAK_S = 0.5;

        private double startS;
        private double endS = Double.NaN;
        private int sequence;
        private double firstStampS;
        private long samplesSinceFirstStamp;
        private double rateHz = Double.NaN;

        void advance(Block block) {
            double stampS = block.stampS();
            int stamped = block.stampedSample();
            if (!(Math.abs(rateHz / block.nominalHz() - 1) < 0.2)) {
                rateHz = block.nominalHz();
            }
            boolean continues =
                    block.sequence() == sequence + 1 && Math.abs(stampS - stamped / rateHz - endS) < BREAK_S;
            if (!continues) {
                firstStampS = stampS;
                samplesSinceFirstStamp = -stamped;
            } else if (stampS - firstStampS >= 1) {
                double measuredHz = (samplesSinceFirstStamp + stamped) / (stampS - firstStampS);
                rateHz = Math.abs(measuredHz / block.nominalHz() - 1) < 0.2 ? measuredHz : rateHz;
            }
            startS = continues ? endS : stampS - stamped / rateHz;
            endS = Math.max(stampS + (block.count() - stamped) / rateHz, startS + 0.5 * block.count() / rateHz);
            samplesSinceFirstStamp += block.count();
            sequence = block.sequence();
        }
    }
}
