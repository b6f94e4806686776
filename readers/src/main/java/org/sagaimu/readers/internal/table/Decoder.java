package org.sagaimu.readers.internal.table;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;

/** Text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, or else a Western code page. */
public final class Decoder extends Reader {
    private static final Charset LEGACY = Charset.forName("windows-1252");
    private static final int BUFFER = 1 << 15;

    private final InputStream source;
    private final Runnable onLegacy;
    private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).flip();
    private final CharBuffer chars = CharBuffer.allocate(BUFFER).flip();
    private CharsetDecoder decoder;

    /** Calls {@code onLegacy} at the first byte that is not UTF-8, from where it reads Windows-1252. */
    public Decoder(InputStream source, Runnable onLegacy) throws IOException {
        this.source = source;
        this.onLegacy = onLegacy;
        bytes.compact().put(source.readNBytes(3)).flip();
        decoder = charset().newDecoder();
    }

    private Charset charset() {
        int start = bytes.remaining() < 2 ? 0 : bytes.getShort(0) & 0xFFFF;
        if (start == 0xFEFF || start == 0xFFFE) {
            return StandardCharsets.UTF_16;
        } else if (start != 0 && (start < 0x100 || start % 0x100 == 0)) {
            return start < 0x100 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        } else if (start == 0xEFBB && bytes.remaining() == 3) {
            bytes.position(3);
        }
        return StandardCharsets.UTF_8;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        while (!chars.hasRemaining()) {
            CoderResult result = decoder.decode(bytes, chars.clear(), false);
            chars.flip();
            if (result.isError() && decoder.charset().equals(StandardCharsets.UTF_8)) {
                onLegacy.run();
                decoder = LEGACY.newDecoder().onUnmappableCharacter(CodingErrorAction.REPLACE);
            } else if (result.isError()) {
                result.throwException();
            } else if (!chars.hasRemaining() && !fill()) {
                return -1;
            }
        }
        int count = Math.min(length, chars.remaining());
        chars.get(into, offset, count);
        return count;
    }

    /** One read and no more, since a live stream may have nothing further yet. */
    private boolean fill() throws IOException {
        bytes.compact();
        int count = source.read(bytes.array(), bytes.position(), bytes.remaining());
        bytes.position(bytes.position() + Math.max(0, count)).flip();
        return count >= 0;
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
