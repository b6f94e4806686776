package org.sagaimu.data.internal.table;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Works out how a text table was saved, from its first bytes. */
final class Dialect {
    private static final int LOOK_AHEAD = 1 << 14;
    private static final int BYTE_ORDER_MARK = 0xFEFF;

    private Dialect() {}

    /** Decodes UTF-8, or UTF-16 with a byte-order mark. Other bytes fail rather than turn into wrong labels. */
    static BufferedReader decode(InputStream file) throws IOException {
        InputStream bytes = new BufferedInputStream(file);
        bytes.mark(2);
        int start = bytes.read() << 8 | bytes.read();
        bytes.reset();
        Charset charset = start == 0xFEFF || start == 0xFFFE ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8;
        BufferedReader text = new BufferedReader(new InputStreamReader(bytes, charset.newDecoder()));
        text.mark(1);
        if (text.read() != BYTE_ORDER_MARK) {
            text.reset();
        }
        return text;
    }

    /** The separator of the first line that has one. Tabs and semicolons beat commas, which may be decimal marks. */
    static char separator(BufferedReader text) throws IOException {
        text.mark(LOOK_AHEAD);
        StringBuilder found = new StringBuilder();
        boolean quoted = false;
        for (int i = 0; i < LOOK_AHEAD; i++) {
            int c = text.read();
            if (c == 0) {
                throw new CharacterCodingException();
            }
            if (c < 0 || (!found.isEmpty() && (c == '\n' || c == '\r'))) {
                break;
            }
            quoted ^= c == '"';
            if (!quoted && (c == '\t' || c == ';' || c == ',')) {
                found.append((char) c);
            }
        }
        text.reset();
        return found.indexOf("\t") >= 0 ? '\t' : found.indexOf(";") >= 0 ? ';' : ',';
    }
}
