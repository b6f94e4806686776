package org.sagaimu.readers.internal.device;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sagaimu.readers.internal.table.Dates;
import org.sagaimu.readers.internal.table.FormatException;
import org.sagaimu.readers.internal.table.Lines;
import org.sagaimu.spi.Reader;

/**
 * GENEActiv {@code .bin} files: lines of {@code key:value}, then pages of 300 samples in hexadecimal. The calibration
 * of the header is applied as {@code (100 * count - offset) / gain}.
 */
public final class GeneactivReader implements Reader {
    private static final int DIGITS_PER_SAMPLE = 12;
    private static final int PAGE_SAMPLES = 300;
    private static final String PAGE_TIME = "Page Time";
    private static final String RATE = "Measurement Frequency";
    private static final List<String> CALIBRATION =
            List.of("x gain", "y gain", "z gain", "x offset", "y offset", "z offset");

    @Override
    public String name() {
        return "geneactiv";
    }

    @Override
    public boolean recognises(Source source) throws IOException {
        return Sources.hasExtension(source, ".bin") && Sources.start(source, 64).contains("Device Identity");
    }

    @Override
    public void read(Source source, Sink sink) throws IOException {
        double[] calibration = new double[CALIBRATION.size()];
        Arrays.fill(calibration, Double.NaN);
        Dates dates = new Dates();
        double rateHz = Double.NaN;
        double startS = Double.NaN;
        long pages = 0;
        long intact = 0;
        try (InputStream in = source.open();
                Lines lines = new Lines(in)) {
            for (String line = lines.next(); line != null; line = lines.next()) {
                int colon = line.indexOf(':');
                String key = line.substring(0, Math.max(0, colon));
                String value = line.substring(colon + 1).strip();
                if (line.startsWith("Recorded Data")) {
                    pages++;
                } else if (key.equals(PAGE_TIME)) {
                    startS = dates.seconds(value);
                } else if (key.equals(RATE)) {
                    rateHz = Sources.number(value.replace("Hz", ""));
                } else if (CALIBRATION.contains(key)) {
                    calibration[CALIBRATION.indexOf(key)] = Sources.number(value);
                } else if (isPage(value) && !Double.isNaN(startS) && rateHz >= 1 && rateHz <= 10_000) {
                    if (intact++ == 0) {
                        requireCalibration(calibration);
                        sink.begin(Set.of(Sensor.ACCELEROMETER), Map.of());
                    }
                    emit(value, startS, rateHz, calibration, sink);
                    startS = Double.NaN;
                }
            }
        }
        Sources.warnOfDamage(sink, pages - intact);
    }

    private static boolean isPage(String line) {
        return line.length() == PAGE_SAMPLES * DIGITS_PER_SAMPLE && line.chars().allMatch(HexFormat::isHexDigit);
    }

    private static void requireCalibration(double[] calibration) throws FormatException {
        if (!Arrays.stream(calibration).allMatch(Double::isFinite)
                || Arrays.stream(calibration, 0, 3).anyMatch(gain -> gain <= 0)) {
            throw FormatException.damaged("its header lacks the gain or the offset of an axis");
        }
    }

    /** A sample is three signed 12-bit axes, then 12 bits of light and button. */
    private static void emit(String page, double startS, double rateHz, double[] calibration, Sink sink) {
        double[] g = new double[3];
        for (int sample = 0; sample < PAGE_SAMPLES; sample++) {
            for (int axis = 0; axis < g.length; axis++) {
                int at = sample * DIGITS_PER_SAMPLE + 3 * axis;
                int count = (HexFormat.fromHexDigits(page, at, at + 3) << 20) >> 20;
                g[axis] = (100.0 * count - calibration[3 + axis]) / calibration[axis];
            }
            sink.sample(Sensor.ACCELEROMETER, startS + sample / rateHz, g[0], g[1], g[2]);
        }
    }
}
