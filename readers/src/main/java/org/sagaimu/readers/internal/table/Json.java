package org.sagaimu.readers.internal.table;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import org.sagaimu.data.BadInputException;

/** Parses JSON, with a limit on the files that are held in memory. */
public final class Json {
    private static final int MAX_BYTES = 1 << 26;
    private static final ObjectMapper MAPPER = new ObjectMapper();

    private Json() {}

    /** Reads a whole document of up to 64 MB, and closes the stream. */
    public static JsonNode tree(InputStream in) throws IOException {
        return MAPPER.readTree(bytes(in));
    }

    /** The bytes of a document of up to 64 MB. It closes the stream. */
    public static byte[] bytes(InputStream in) throws IOException {
        try (in) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new FormatException("it is over 64 MB of JSON", "Export it in parts, or as CSV");
            }
            return bytes;
        }
    }

    /** A streaming parser, which closes the stream when it is closed. */
    public static JsonParser parser(InputStream in) throws IOException {
        return MAPPER.createParser(in);
    }

    static BadInputException refusal(String place, JacksonException failure) {
        return new BadInputException(
                failure.getLocation() == null
                        ? place
                        : place + ", line " + failure.getLocation().getLineNr(),
                "it is not valid JSON",
                "Copy, download or export it again");
    }
}
