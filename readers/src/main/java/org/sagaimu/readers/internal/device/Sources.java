package org.sagaimu.readers.internal.device;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.sagaimu.spi.Reader;

/** What the readers ask of a file's name and first bytes. */
final class Sources {
    private Sources() {}

    static boolean hasExtension(Reader.Source source, String extension) {
        return source.name().toLowerCase(Locale.ROOT).endsWith(extension);
    }

    /** Up to {@code bytes} bytes from the start, one character each. */
    static String start(Reader.Source source, int bytes) throws IOException {
        try (InputStream in = source.open()) {
            return new String(in.readNBytes(bytes), ISO_8859_1);
        }
    }

    /** NaN if the text is absent or no number. A decimal comma is allowed. */
    static double number(@Nullable String text) {
        try {
            return text == null ? Double.NaN : Double.parseDouble(text.replace(',', '.'));
        } catch (NumberFormatException notANumber) {
            return Double.NaN;
        }
    }

    static void warnOfDamage(Reader.Sink sink, long blocks) {
        if (blocks > 0) {
            sink.warn("damaged blocks skipped, each leaving a gap: " + blocks);
        }
    }
}
